#include <buffered_contours/reliability.hpp>

#include "../support/models.hpp"

namespace sizing_test {

using namespace testing;

constexpr double pe = 1e-6;
const bc::multivariate_normal<2>& sea() {
    static const bc::multivariate_normal<2> model{{0, 0}, Eigen::Matrix2d::Identity()};
    return model;
}

TEST_SUITE("reliability") {
    TEST_CASE("the sizes for a linear load are its quantile and its superquantile") {
        const double index = bc::standard_normal::upper_quantile(pe);
        const double mean = bc::standard_normal::pdf(index) / pe;
        const auto wall = bc::solve_size(
            sea(), [](const bc::vector<2>& v, double size) { return 3 * v[0] + 4 * v[1] - size; }, {0, 1000}, pe);
        CHECK_NEAR(wall.classical.value, 5 * index, 4 * wall.classical.error);
        CHECK_NEAR(wall.buffered.value, 5 * mean, 4 * wall.buffered.error);
        CHECK(wall.classical.error < 1e-3 * wall.classical.value);
        CHECK_RELATIVE(wall.at_buffered.buffered_failure_probability.value, pe, 0.01);
        // Here the smaller size is the safer, and the failures turn with it: the load's deviation is sqrt(1 + size^2).
        const auto arm = bc::solve_size(
            sea(), [](const bc::vector<2>& v, double size) { return v[0] + size * v[1] - 6; }, {0, 30}, pe);
        CHECK_RELATIVE(arm.classical.value, std::sqrt(std::pow(6 / index, 2) - 1), 3e-3);
        CHECK_RELATIVE(arm.buffered.value, std::sqrt(std::pow(6 / mean, 2) - 1), 3e-3);
        CHECK_FALSE(bc::any_severe(arm.diagnostics));
    }

    TEST_CASE("a range with no size that will do names the end that fails") {
        const auto g = [](const bc::vector<2>& v, double size) { return v[0] - size; };
        CHECK_REFUSED(bc::solve_size(sea(), g, {0, 3}, pe), "still above Pe at the upper end, 3");
        CHECK_REFUSED(bc::solve_size(sea(), g, {8, 9}, pe), "already below Pe at the lower end, 8");
        CHECK_REFUSED(bc::solve_size(sea(), g, {0, 4.85}, pe), "the buffered failure probability is still above");
    }

    TEST_CASE("FORM finds the nearer design point from the sample's likeliest failure") {
        // The slope at the origin leads to x = 9, and the nearer failure is at y = 4.
        const auto g = [](const bc::vector<2>& v) { return std::max(v[0] - 9, 10 * (v[1] - 4)); };
        const Eigen::VectorXd start = bc::reliability(sea(), g).likeliest_failure_scores;
        CHECK_NEAR(bc::first_order_reliability(sea(), g, {.start_scores = start}).reliability_index, 4, 1e-3);
    }
}

}  // namespace sizing_test
