#include <buffered_contours/io/tables.hpp>

#include "outputs.hpp"
#include "terminal.hpp"

namespace bcontour {

std::string aligned(std::span<const std::vector<std::string>> rows) {
    std::vector<std::size_t> widths(rows.front().size());
    for (const auto& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k) widths[k] = std::max(widths[k], bc::detail::length_of(row[k]));
    }
    std::string table;
    for (const auto& row : rows) {
        for (std::size_t k = 0; k < row.size(); ++k)
            table += row[k] + std::string(widths[k] + 2 - bc::detail::length_of(row[k]), ' ');
        table.erase(table.find_last_not_of(' ') + 1).push_back('\n');
    }
    return table;
}

std::string point_text(const Eigen::VectorXd& point, const std::vector<bc::variable_label>& variables) {
    std::string words;
    for (std::size_t k = 0; k < variables.size(); ++k) {
        words += bc::detail::text(k == 0 ? "" : ", ", variables[k].name, " = ",
                                  bc::detail::digits{point[static_cast<Eigen::Index>(k)], 4},
                                  variables[k].unit.empty() ? "" : " ", variables[k].unit);
    }
    return words;
}

std::string table_text(const bc::study& found, const arguments& given) {
    if (given.chosen == command::inspect && found.source) {
        const bc::text_table account = bc::record_table(*found.source);
        return printable(aligned(bc::variable_table(*found.source)) + '\n' + aligned(std::span{account}.subspan(1)));
    }
    std::string shown = aligned(bc::contour_table(found)) + '\n' + bc::method_text(found) + '\n';
    if (found.model && found.bands.bands.empty())
        shown += "How far the fit can be trusted: add --resamples 200 or --report.\n";
    for (std::size_t k = 0; given.asks_for_design() && k < found.designs.size(); ++k) {
        const bc::design_table& design = found.designs[k];
        shown += '\n' + found.title_of(found.contours[k]) + (design.note.empty() ? "" : ": " + design.note) + '\n' +
                 aligned(bc::design_state_table(design, found.variables));
    }
    return printable(shown);
}

}  // namespace bcontour
