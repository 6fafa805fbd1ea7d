#include <buffered_contours/analysis.hpp>

#include "support.hpp"

namespace compatibility {
namespace {

TEST_CASE("responses, turbine sea states, AND and OR curves, and sectors") {
    const bc::joint_model model{normal_vector{at(10, 10), Eigen::MatrixXd::Identity(2, 2)},
                                {.variables = {{"U", "m/s"}, {"Hs", "m"}}, .state_hours = 1}};
    const bc::short_term_model law{[](const point& v) { return bc::normal{{0.6 * v[1], 0.8}}; }};
    const bc::long_term_result found =
        bc::long_term_response(model, law, 0.01, {.seed = 1, .executor = {}, .progress = {}});
    CHECK((near(found.by_states.value, 6 + beta, 2e-3) && near(found.buffered.value, 6 + buffered_beta, 2e-3) &&
           found.by_crossings.error > 0 && found.contributing_states.rows() == 2 && found.warnings.empty()));
    const bc::contour_response on = bc::response_on(bc::iform(model, 0.01), law, found.by_states.value);
    CHECK((on.kind == bc::contour_kind::iform && near(on.median, law.median(on.state)) &&
           on.equivalent_fractile > 0.5 && on.factor > 1));
    const bc::wind_sea_state state = bc::wind_sea_states(model, bc::iform(model, 0.01), {10}).at(0);
    CHECK((state.wind == 10 && near(state.normal_height, 10) && near(state.severe_height, 10 + beta, 1e-3) &&
           std::isnan(state.normal_period + state.severe_period)));
    CHECK(bc::and_curve(model, 0.01).kind() == bc::contour_kind::and_curve);
    CHECK(bc::is_open_curve(bc::or_curve(model, 0.01).kind()));

    const bc::transfer_function rao = bc::read_rao(bc::decode_text("omega,rao\n0,1\n99,1\n", "rao"));
    const auto surface = bc::linear_response(
        rao, {{"Hs", "m"}, {"Tz", "s"}}, 1,
        {.spectrum = bc::wave_spectrum::pierson_moskowitz(), .period = bc::period_kind::zero_crossing});
    CHECK(near(surface.median(at(4, 9)),
               bc::gaussian_maximum{{.sd = 1, .crossing_period = 9, .state_hours = 1}}.quantile(0.5), 1e-3));

    bc::time_series series{model.variables(), bc::draw_sample(model, {2000}), {}, 1};
    series.directions =
        bc::compass_directions{.name = "dir", .degrees = std::vector(2000, 180.0), .sense = bc::direction_sense::from};
    const bc::study sectors =
        bc::study_contours(series, {.exceedance_probabilities = {0.01},
                                    .groups = bc::group_options{.sectors = 2, .rule = bc::sector_rule::equal_risk},
                                    .winds = {10}});
    CHECK((sectors.groups.at(1).share == 1 && sectors.groups[0].contours.empty() &&
           near(sectors.composite_probabilities.at(0), 0.01) && bc::group_table(sectors).size() == 5 &&
           bc::wind_table(sectors).size() == 3));
    CHECK(bc::response_table(bc::study_response(model, law, {.exceedance_probabilities = {0.01}})).size() == 2);
}

}  // namespace
}  // namespace compatibility
