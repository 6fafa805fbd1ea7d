#include <buffered_contours/response.hpp>
#include <buffered_contours/rosenblatt.hpp>

#include "../support/models.hpp"

namespace long_term_test {

using namespace testing;

constexpr double pe_100_years = 3 / (100 * 365.25 * 24);

bc::transfer_function oscillator(double natural, double damping = 0.05, int rows = 4000) {
    std::vector<bc::transfer_function::row> table;
    for (int k = 1; k <= rows; ++k) {
        const double frequency = 0.003 * k;
        table.push_back(
            {frequency, 1 / std::hypot(1 - std::pow(frequency / natural, 2), 2 * damping * frequency / natural)});
    }
    return bc::transfer_function{table};
}

bc::short_term_model response_to(const bc::transfer_function& rao, const bc::linear_response_options& options = {}) {
    return bc::linear_response(rao, {{"Hs", "m"}, {"Tz", "s"}}, 3, options);
}

void check_values(const bc::long_term_result& found, double by_states, double by_crossings, double buffered) {
    CHECK_RELATIVE(found.by_states.value, by_states, 1e-3);
    CHECK_RELATIVE(found.by_crossings.value, by_crossings, 1e-3);
    CHECK_RELATIVE(found.buffered.value, buffered, 1e-3);
    CHECK(found.warnings.empty());
}

TEST_SUITE("response") {
    TEST_CASE("the North Atlantic's crest and oscillators are those of the reference") {
        const auto crest =
            bc::linear_response([](const auto& v) { return v[0] / 4; }, [](const auto& v) { return v[1]; }, 3);
        const auto found = bc::long_term_response(north_atlantic(), crest, pe_100_years);
        check_values(found, 16.763, 16.904, 17.728);
        const auto method = bc::response_on(bc::iform(north_atlantic(), pe_100_years), crest, found.by_states.value);
        CHECK_NEAR(method.median, 15.379, 1e-3);
        CHECK_NEAR(method.state[1], 13.90, 0.01);
        CHECK_NEAR(method.equivalent_fractile, 0.831, 1e-3);
        CHECK_NEAR(method.factor, 1.090, 1e-3);
        check_values(bc::long_term_response(north_atlantic(), response_to(oscillator(0.6)), pe_100_years), 53.392,
                     53.411, 55.523);
        check_values(bc::long_term_response(north_atlantic(), response_to(oscillator(2)), pe_100_years), 18.611, 18.718,
                     19.585);
    }

    TEST_CASE("a normal response to normal states has its closed form, with one variable or five") {
        for (const std::size_t n : {1U, 2U, 3U, 5U}) {
            const auto law = [](const Eigen::VectorXd& v) { return bc::normal{{20 + v.sum(), 0.5}}; };
            const auto found = bc::long_term_response(independent(bc::normal{{0, 1}}, n), law, 1e-5);
            const double deviation = std::sqrt(static_cast<double>(n) + 0.25);
            CHECK_RELATIVE(found.by_states.value, 20 + deviation * beta_of(1e-5), 2.5e-3);
            CHECK_RELATIVE(found.buffered.value, 20 + deviation * buffered_beta_of(1e-5), 2.5e-3);
            CHECK(found.by_crossings.value > found.by_states.value);
            // The contributing states are those of the tail, whose mean is known too.
            CHECK_RELATIVE(found.contributing_states.colwise().sum().mean(),
                           static_cast<double>(n) / deviation * buffered_beta_of(1e-5), 0.02);
        }
    }

    TEST_CASE("a resonance that is a hundredth of a deviation wide does not slip between the nodes") {
        for (const double middle : {-2.3, 0.07, 1.6}) {
            // Within the band the response is 8 higher. So each part of its tail is a normal one.
            const auto law = [=](const Eigen::VectorXd& v) {
                return bc::normal{{10 + v[0] + (std::abs(v[1] - middle) < 0.005 ? 8 : 0), 0.75}};
            };
            const double band = normal_above(middle - 0.005) - normal_above(middle + 0.005);
            const auto above = [&](double x) {
                return band * normal_above((x - 18) / 1.25) + (1 - band) * normal_above((x - 10) / 1.25);
            };
            const auto found = bc::long_term_response(independent(bc::normal{{0, 1}}, 2), law, 1e-6);
            CHECK_RELATIVE(found.by_states.value, crossing(above, 1e-6, 0, 40), 5e-3);
        }
    }

    TEST_CASE("a spike in an RAO keeps its area, in either spectrum") {
        // A triangle of height 1000 and half-width 1e-5 has the integral 2/3 * 1e6 * 1e-5 of its square.
        const bc::transfer_function spike{{{0.7 - 1e-5, 0}, {0.7, 1000}, {0.7 + 1e-5, 0}}};
        const double y = 0.7 * 8 / (2 * std::numbers::pi);
        const double density = 25 * 8 / (8 * std::numbers::pi * std::numbers::pi) * std::pow(y, -5) *
                               std::exp(-std::pow(y, -4) / std::numbers::pi);
        const double crossings = 3 * 3600 * 0.7 / (2 * std::numbers::pi);
        const auto median = [&](double variance) {
            return std::sqrt(2 * variance * 20 / 3 * std::log(crossings / std::numbers::ln2));
        };
        CHECK_RELATIVE(response_to(spike).median(point2{5, 8}), median(density), 1e-4);
        const double at_peak = (1 - 0.287 * std::log(3.3)) * 5 / 16 * 25 / 0.7 * std::exp(-1.25) * 3.3;
        CHECK_RELATIVE(response_to(spike, {bc::wave_spectrum::jonswap(), bc::period_kind::peak})
                           .median(point2{5, 2 * std::numbers::pi / 0.7}),
                       median(at_peak), 1e-3);
    }

    TEST_CASE("the periods of a spectrum have their published ratios") {
        const auto pierson_moskowitz = bc::wave_spectrum::pierson_moskowitz();
        CHECK_RELATIVE(pierson_moskowitz.peak_period_ratio(bc::period_kind::zero_crossing),
                       std::pow(1.25 * std::numbers::pi, 0.25), 1e-6);
        CHECK_RELATIVE(pierson_moskowitz.peak_period_ratio(bc::period_kind::energy),
                       std::pow(1.25, 0.25) / std::tgamma(1.25), 1e-6);
        CHECK_RELATIVE(bc::wave_spectrum::jonswap().peak_period_ratio(bc::period_kind::zero_crossing), 1.2859, 5e-4);
        CHECK_REFUSED(bc::wave_spectrum::jonswap(0.5), "from 1 to 7");
    }

    TEST_CASE("a table that stops where the waves are draws a severe diagnostic") {
        const auto found =
            bc::long_term_response(north_atlantic(), response_to(bc::transfer_function{{{0.6, 1}, {6, 1}}}), 1e-4);
        CHECK_CONTAINS(message_with(found.diagnostics, "rao-truncated"), "ends at 0.6 rad/s");
        CHECK(bc::any_severe(found.diagnostics));
    }

    TEST_CASE("a response that is invalid where it matters, or has no mean, is not given as a plain number") {
        const auto falling =
            bc::linear_response([](const auto& v) { return 8 - v[0]; }, [](const auto& v) { return v[1]; }, 3);
        CHECK_REFUSED(bc::long_term_response(north_atlantic(), falling, 1e-5), "in the sea state");
        const auto law = [](const Eigen::VectorXd& v) { return bc::normal{{v[0], 1}}; };
        CHECK_CODE(bc::long_term_response(independent(bc::generalised_pareto{{1, 1.2}}, 1), law, 1e-4).diagnostics,
                   "infinite-mean");
        CHECK_REFUSED(bc::linear_response(oscillator(1), {{"Hs", "m"}, {"T", "s"}}, 3), "Tz, Tp, Te or T1");
        CHECK_REFUSED(bc::linear_response(oscillator(1), {{"Hs", "m"}, {"U", "m/s"}}, 3), "a wave height and a period");
    }

    TEST_CASE("threads change no bit of a response") {
        const auto alone = bc::long_term_response(swell(), response_to(oscillator(0.5)), 1e-4);
        const auto together =
            bc::long_term_response(swell(), response_to(oscillator(0.5)), 1e-4, {.executor = bc::thread_executor(2)});
        CHECK(alone.buffered.value == together.buffered.value);
    }

    TEST_CASE("a turbine's sea states are those of a normal vector, whichever variable comes first") {
        // Hs, Tp and U, with U last. The severe state is the top of the ellipsoid's cut.
        const Eigen::Matrix3d covariance{{1, 0.5, 2.4}, {0.5, 2, 0.6}, {2.4, 0.6, 9}};
        const bc::joint_model model{bc::multivariate_normal<Eigen::Dynamic>{Eigen::Vector3d{5, 10, 12}, covariance},
                                    {.variables = {{"Hs", "m"}, {"Tp", "s"}, {"U", "m/s"}}}};
        const auto found = bc::wind_sea_states(model, bc::iform(model, 1e-4), {18, 40});
        const double room = std::sqrt(std::pow(beta_of(1e-4), 2) - 4);
        CHECK_RELATIVE(found[0].normal_height, 5 + 2.4 / 9 * 6, 1e-6);
        CHECK_RELATIVE(found[0].normal_period, 10 + 0.6 / 9 * 6, 1e-6);
        CHECK_RELATIVE(found[0].severe_height, 6.6 + 0.6 * room, 1e-3);
        CHECK_RELATIVE(found[0].severe_period, 10.4 + (0.5 - 2.4 * 0.6 / 9) / 0.6 * room, 5e-3);
        CHECK(std::isnan(found[1].severe_height));
    }
}

}  // namespace long_term_test
