#include <buffered_contours/io/csv.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <fmt/format.h>

#include "commands.hpp"
#include "model_file.hpp"

namespace bcontour {

result write_sample(const arguments& given, output_files& files) {
    const model_file model = read_model(given.model);
    const bc::monte_carlo sampler{given.samples, given.seed.value_or(bc::default_seed)};
    const auto stream =
        std::visit([&](const auto& distribution) { return bc::detail::bind_sampler(sampler, distribution, 0.5); },
                   model.distribution);
    std::ostream& out = files.open(given.csv, true);
    try {
        stream.read(bc::thread_executor(given.threads),
                    [&](const bc::sample_block<Eigen::Dynamic>& block, std::size_t first) {
                        if (block.invalid_weight > 0) throw std::domain_error{block.invalid_reason};
                        if (first == 0) bc::write_csv_header(out, model.variables);
                        bc::write_csv_rows(out, block.points);
                        return out.good();
                    });
    } catch (const std::domain_error& error) {
        throw bc::input_error{fmt::format("{}: {}", given.model, error.what())};
    }
    return {.variables = model.variables, .state_hours = model.state_hours, .warnings = model.warnings};
}

}  // namespace bcontour
