#include <buffered_contours/simulator.hpp>
#include <buffered_contours/simulator/detail/gaussian_process.hpp>

#include "../support/models.hpp"

namespace runs_test {

using namespace testing;

constexpr double pe = 1e-5;

/// Two independent standard normal variables, about 10.
const bc::joint_model& sea() {
    static const bc::joint_model model{bc::multivariate_normal<2>{{10, 10}, Eigen::Matrix2d::Identity()}};
    return model;
}

/// x + 0.2 e is normal, with the variance 1.04.
bc::simulator_runs normal_runs() {
    static const bc::simulator_runs runs = [] {
        bc::random_stream random{3, 0};
        return bc::run_simulator(sea(), {pe}, 200,
                                 [&](const Eigen::VectorXd& state) { return state[0] + 0.2 * random.normal(); });
    }();
    return runs;
}

std::string severity_in(const bc::simulated_response& found, std::string_view code) {
    const auto own =
        std::ranges::find(found.diagnostics.rbegin(), found.diagnostics.rend(), code, &bc::diagnostic::code);
    return own == found.diagnostics.rend() ? "" : std::string{name(own->severity)};
}

TEST_SUITE("simulator") {
    TEST_CASE("a process of low rank has the textbook's mean, variance and left-out values") {
        bc::random_stream random{1, 0};
        const auto uniform = [&] { return random.uniform(); };
        const Eigen::MatrixXd points = Eigen::MatrixXd::NullaryExpr(30, 2, uniform);
        const Eigen::ArrayXd values = Eigen::ArrayXd::NullaryExpr(30, uniform);
        const bc::detail::process_kernel kernel{Eigen::ArrayXd::Constant(6, -1)};
        const bc::detail::gaussian_process process{kernel, points, {values, Eigen::ArrayXd::Constant(30, 400)}};
        Eigen::MatrixXd whole(30, 30);
        for (Eigen::Index k = 0; k < 30; ++k) whole.col(k) = kernel.between(points, points.row(k));
        const Eigen::MatrixXd inverse =
            (whole + Eigen::MatrixXd::Identity(30, 30) / 400).llt().solve(Eigen::MatrixXd::Identity(30, 30));
        const Eigen::ArrayXd pulls = inverse * values.matrix();
        CHECK_NEAR((process.means(points) - (whole * pulls.matrix()).array()).abs().maxCoeff(), 0, 1e-9);
        CHECK_NEAR((process.covariance(points) - (whole - whole * inverse * whole)).norm(), 0, 1e-9);
        CHECK_NEAR((process.variances(points) - process.covariance(points).diagonal().array()).abs().maxCoeff(), 0,
                   1e-9);
        CHECK_NEAR((process.left_out().means - (values - pulls / inverse.diagonal().array())).abs().maxCoeff(), 0,
                   1e-7);
    }

    TEST_CASE("the runs of a normal response give its quantile and its superquantile") {
        const bc::simulated_response found = bc::response_from_runs(sea(), {pe, 1e-3}, normal_runs());
        for (const bc::long_term_result& each : found.levels) {
            const double index = bc::standard_normal::upper_quantile(each.exceedance_probability);
            CHECK_NEAR(each.by_states.value, 10 + std::sqrt(1.04) * index, 0.15);
            CHECK_NEAR(each.buffered.value,
                       10 + std::sqrt(1.04) * bc::standard_normal::pdf(index) / each.exceedance_probability, 0.2);
            const bc::run_band band = each.band.value_or(bc::run_band{});
            CHECK(band.lower < each.by_states.value);
            CHECK(each.by_states.value < band.upper);
            CHECK(band.narrowing < 1);
        }
        CHECK_FALSE(bc::any_severe(found.diagnostics));
    }

    TEST_CASE("the order of the runs does not matter, and a change of unit or datum carries through") {
        const double value = bc::response_from_runs(sea(), {pe}, normal_runs()).levels[0].by_states.value;
        const bc::simulator_runs reversed{normal_runs().states.rowwise().reverse(), normal_runs().maxima.reverse()};
        CHECK(bc::response_from_runs(sea(), {pe}, reversed).levels[0].by_states.value == value);
        const bc::simulator_runs moved{reversed.states, 1000 * reversed.maxima.array() - 5e4};
        CHECK_RELATIVE(bc::response_from_runs(sea(), {pe}, moved).levels[0].by_states.value, 1000 * value - 5e4, 1e-3);
    }

    TEST_CASE("a jump and chance zeros are found") {
        bc::random_stream random{5, 0};
        const auto value_of = [&](const auto& simulator) {
            return bc::response_from_runs(sea(), {pe}, bc::run_simulator(sea(), {pe}, 200, simulator))
                .levels[0]
                .by_states.value;
        };
        // Half the states with y > 10 have x + 3, so the level is that of x at 2 Pe.
        const double right = 10 + bc::standard_normal::upper_quantile(2 * pe);
        CHECK_NEAR(
            value_of([&](const Eigen::VectorXd& v) { return v[0] + (v[1] > 10 ? 3 : 0) + 0.05 * random.normal(); }),
            right + 3, 0.2);
        CHECK_NEAR(value_of([&](const Eigen::VectorXd& v) {
                       return random.uniform() < 0.5 ? 0 : v[0] + 0.05 * random.normal();
                   }),
                   right, 0.2);
    }

    TEST_CASE("an empty run is named, and is severe where the response matters") {
        for (const bool is_highest : {false, true}) {
            bc::simulator_runs runs = normal_runs();
            Eigen::Index place = 0;
            ((is_highest ? 1 : -1) * runs.maxima).maxCoeff(&place);
            runs.maxima[place] = std::nan("");
            const bc::simulated_response found = bc::response_from_runs(sea(), {pe}, runs);
            CHECK(severity_in(found, bc::codes::runs_empty) == (is_highest ? "severe" : "warning"));
            CHECK_CONTAINS(message_with(found.diagnostics, bc::codes::runs_empty),
                           "run " + std::to_string(place + 1) + " ");
            CHECK_CODE(bc::plan_runs(sea(), {pe}, 5, runs).diagnostics, bc::codes::runs_empty);
        }
    }

    TEST_CASE("runs in mild seas alone are severe, and the next round leaves them") {
        bc::simulator_runs runs{bc::draw_sample(sea(), {60})};
        runs.maxima = runs.states.row(0).transpose() + 0.1 * runs.states.row(1).reverse().transpose();
        CHECK(severity_in(bc::response_from_runs(sea(), {pe}, runs), bc::codes::runs_miss_states) == "severe");
        CHECK(bc::plan_runs(sea(), {pe}, 20, runs).states.row(0).maxCoeff() > 14);
    }

    TEST_CASE("a run that the others contradict is named") {
        bc::simulator_runs runs = normal_runs();
        runs.maxima[150] += 8;
        CHECK_CONTAINS(message_with(bc::response_from_runs(sea(), {pe}, runs).diagnostics, bc::codes::runs_misfit),
                       "run 151 ");
    }

    TEST_CASE("runs that cannot be fitted are refused, but can be planned from") {
        const bc::simulator_runs zeros{normal_runs().states, Eigen::VectorXd::Zero(200)};
        CHECK_REFUSED(bc::response_from_runs(sea(), {pe}, zeros), "every run gave 0");
        CHECK(bc::plan_runs(sea(), {pe}, 7, zeros).states.cols() == 7);
        CHECK_REFUSED(bc::response_from_runs(sea(), {pe}, {zeros.states.leftCols(3), zeros.maxima.head(3)}),
                      "at least 10");
        CHECK_REFUSED(bc::response_from_runs(sea(), {pe}, {zeros.states, zeros.maxima.head(3)}), "3 results");
    }
}

}  // namespace runs_test
