#include <buffered_contours/reliability/audit.hpp>

#include "calculations.hpp"
#include "commands.hpp"
#include "input.hpp"
#include "model_file.hpp"

namespace bcontour {
namespace {

void put_in_order(const model_file& model, bc::audit_result& found) {
    if (std::ranges::is_sorted(model.places)) return;
    const auto turn_side = [&](bc::supporting_half_space& side) {
        model.put_in_order(side.direction);
        model.put_in_order(side.point);
    };
    const auto mirror = [](bc::polygon& corners) {
        for (bc::vector<2>& each : corners) std::swap(each[0], each[1]);
        std::ranges::reverse(corners);
    };
    model.put_in_order(found.place);
    turn_side(found.worst_half_space);
    turn_side(found.worst_buffered_half_space);
    std::ranges::for_each(found.half_spaces, turn_side);
    std::ranges::for_each(found.pieces, mirror);
    mirror(found.region);
}

}  // namespace

audit_findings audit_contour(const arguments& given) {
    if (given.model == "-" && given.contour == "-")
        throw usage_error{"--model and --contour cannot both be standard input"};
    const model_file model = read_model(read_input(given.model));
    if (model.variables.size() < 2)
        throw usage_error{given.model + ": a contour needs two variables, and the model has one"};
    audit_findings found{study_of(model, given)};
    bc::contour_file file = read_audited(given, found.variables, request_of(given, found).exceedance_probabilities);
    for (std::vector<Eigen::VectorXd>& piece : file.points.pieces) {
        for (Eigen::VectorXd& point : piece) point(model.places) = Eigen::VectorXd{point};
    }
    const bc::audit_options options{given.seed.value_or(bc::default_seed), bc::thread_executor(given.threads)};
    found.audit = std::visit([&](const auto& distribution) { return bc::audit(distribution, file.points, options); },
                             model.distribution);
    put_in_order(model, found.audit);
    for (const std::vector<std::string>* list : {&file.warnings, &found.audit.warnings})
        found.warnings.insert(found.warnings.end(), list->begin(), list->end());
    return found;
}

}  // namespace bcontour
