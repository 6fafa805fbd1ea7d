#include "support.hpp"

namespace compatibility {
namespace {

double beyond_beta(const point& x) { return x[0] - beta; }
static_assert(bc::PerformanceFunction<decltype(&beyond_beta), point>);

bc::reliability_options quick() { return {.target_error = 0.02, .max_evaluations = 20'000, .seed = 1, .executor = {}}; }

TEST_CASE("the paper's Gaussian example has every member") {
    const bc::normal g{{.mean = -2.5, .sd = 1.5}};
    const bc::reliability_result found = bc::reliability(g, 0);
    CHECK((near(found.failure_probability.value, 0.04779035227) && near(found.reliability().value, 0.95220964773)));
    CHECK((near(found.buffered_failure_probability.value, 0.12008230327) &&
           near(found.buffered_reliability().value, 0.87991769673)));
    CHECK(near(found.buffer_quantile.value, -0.73813681239));
    CHECK(near(found.return_period_years(8766).value, found.return_period_states().value));
    CHECK((found.method == "closed-form" && found.evaluations == 0 && found.warnings.empty()));
    const bc::exceeded_level& lowest = found.distribution.front();
    CHECK(near(g.survival(lowest.level), lowest.probability));
    const bc::performance_tail_result tail = bc::performance_tail(g, 0.01);
    CHECK((near(tail.quantile.value, 1.5 * beta - 2.5) && near(tail.superquantile.value, 1.5 * buffered_beta - 2.5)));
    std::ostringstream figure;
    bc::write_reliability_svg(figure, found, {.title = "its title"});
    CHECK(figure.str().find("its title") != std::string::npos);
}

TEST_CASE("a linear g is sampled, approximated and checked") {
    const bc::reliability_result sampled = bc::reliability(standard(), &beyond_beta, quick());
    CHECK(near(sampled.failure_probability.value, 0.01, 0.1));
    CHECK(near(bc::performance_tail(standard(), &beyond_beta, 0.01, quick()).superquantile.value, buffered_beta - beta,
               0.1));
    CHECK(near(bc::reliability(
                   bc::normal{{0, 1}}, [](double x) { return x - beta; }, quick())
                   .failure_probability.value,
               0.01, 0.1));
    const bc::performance_sample values{.values = {1, -1}, .weights = {1, 3}, .likelihood_ratios = {}};
    CHECK(near(bc::reliability(values).buffered_failure_probability.value, 0.5));
    CHECK(near(bc::performance_tail(values, 0.75).superquantile.value, -1.0 / 3));

    const bc::approximation_result form = bc::first_order_reliability(
        standard(), &beyond_beta,
        bc::approximation_options{.difference_step = 1e-6, .tolerance = 1e-4, .max_evaluations = 1000});
    CHECK(
        (form.converged && form.evaluations > 0 && form.warnings.empty() && near(form.reliability_index, beta, 1e-5)));
    CHECK((near(form.design_point[0], form.design_scores[0]) && near(form.importance_factors[0], 1, 1e-5)));
    const bc::approximation_result sorm = bc::second_order_reliability(standard(), &beyond_beta);
    CHECK((near(sorm.failure_probability, 0.01, 1e-4) && sorm.curvatures.size() == 1));
    CHECK(!bc::disagreement(form, sampled, "FORM"));

    const bc::design_check check = bc::check_design(bc::buffered_iform(standard(), 0.01), &beyond_beta);
    CHECK((near(check.largest, buffered_beta - beta) && check.margin() == -check.largest && !check.safe));
    CHECK((near(check.point[0], buffered_beta) && check.evaluations > 0 && check.warnings.empty()));
    const bc::maximal_performance<Eigen::Dynamic> gamma = bc::maximal_performance_of(standard(), at(1, 0), 0.01);
    CHECK((near(gamma(at(0, 5)), -buffered_beta) && near(gamma.level.value, buffered_beta) &&
           gamma.direction == at(1, 0)));
    const bc::dominance_check none = bc::check_dominance(standard(), &beyond_beta, 0.01, quick());
    CHECK((none.verdict == bc::dominance::none && none.verdict != bc::dominance::by_gamma &&
           none.verdict != bc::dominance::by_multiple));
    CHECK((none.gap < 0 && none.multiple > 0 && none.points > 0 && none.point.size() == none.direction.size() &&
           !none.summary.empty()));
}

TEST_CASE("the buffered constraint is a superquantile") {
    const bc::weighted_sample<Eigen::Dynamic> sample = bc::tail_sample(standard(), &beyond_beta, 0.01, quick());
    CHECK(sample.points.cols() == std::ssize(sample.probabilities));
    bc::buffered_constraint<Eigen::Dynamic> constraint{
        sample, [](const point& design, const point& x) { return x[0] - design[0]; }, 0.01, {}};
    const bc::constraint_value found = constraint(point::Zero(1), true);
    CHECK((near(found.value, buffered_beta, 0.02) && near(found.quantile, beta, 0.02) &&
           near(found.gradient[0], -1, 1e-5)));
    const double design = 0;
    CHECK(bc::buffered_constraint<Eigen::Dynamic>::callback(1, &design, nullptr, &constraint) == found.value);
}

TEST_CASE("a square is written, read and audited") {
    const std::vector<bc::variable_label> variables{{.name = "a", .unit = "m"}, {.name = "b", .unit = "s"}};
    const auto squares = bc::contours(standard(), {{0.01}}, bc::automatic{}, {.directions = 4});
    std::ostringstream table;
    bc::write_csv(table, variables, squares);
    const bc::contour_file file = bc::read_contour(bc::decode_text(table.str(), "c.csv"), variables,
                                                   bc::contour_file_options{.columns = {"a", "b"},
                                                                            .decimal = bc::decimal_mark::point,
                                                                            .kind = "classical",
                                                                            .exceedance_probability = 0.01});
    const bc::contour_points<Eigen::Dynamic>& points = file.points;
    CHECK((points.pieces.size() == 1 && file.warnings.empty()));
    const bc::audit_result found = bc::audit(standard(), points, bc::audit_options{.seed = 1, .executor = {}});
    CHECK((near(found.exceedance_probability, 0.01) && found.upper_bound == found.exceedance_probability &&
           near(found.return_period_years(8766), 100)));
    CHECK((found.convex && found.loops == 0 && found.region.empty() && found.pieces.size() == 1 &&
           found.warnings.empty()));
    CHECK((found.method == "closed-form" && found.relative_error < 1e-6 && !found.half_spaces.empty()));
    const bc::supporting_half_space& worst = found.worst_half_space;
    CHECK((near(worst.level, beta) && near(worst.direction.dot(worst.point), beta) && near(worst.probability, 0.01) &&
           found.place == worst.point));
    const bc::audit_result buffered = bc::audit(standard(), squares[1]);
    CHECK((near(buffered.buffered_exceedance_probability, 0.01, 0.005) &&
           near(buffered.worst_buffered_half_space.level, buffered_beta)));
    std::ostringstream figure;
    bc::write_audit_svg(figure, variables, found, {.title = "its title", .state_hours = 3});
    CHECK(figure.str().find("its title") != std::string::npos);
}

}  // namespace
}  // namespace compatibility
