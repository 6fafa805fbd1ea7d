#include "../support/models.hpp"

TEST_SUITE("geometry") {
    TEST_CASE("spread directions hold both ends of each axis, and leave no wide gap after whitening") {
        bc::random_stream random{1, 0};
        // The radius of a cap that has one part in 400 of the sphere: no 400 points can leave smaller gaps.
        for (const auto& [n, least_gap] : {std::pair<Eigen::Index, double>{2, 0.00785}, {3, 0.1}, {5, 0.344}}) {
            const Eigen::VectorXd deviations = Eigen::VectorXd::LinSpaced(n, 0.01, 100);
            const bc::whitening<Eigen::Dynamic> frame{deviations.cwiseAbs2().asDiagonal()};
            const auto directions = bc::spread_directions(400, frame);
            CHECK(directions.size() == 400);
            for (Eigen::Index k = 0; k < 2 * n; ++k)
                CHECK(std::ranges::count(directions,
                                         Eigen::VectorXd{(k < n ? 1 : -1) * Eigen::VectorXd::Unit(n, k % n)}) == 1);
            for (int trial = 0; trial < 100; ++trial) {
                const Eigen::VectorXd probe = testing::random_direction(n, random);
                double nearest = -1;
                for (const auto& each : directions)
                    nearest = std::max(nearest, each.cwiseProduct(deviations).normalized().dot(probe));
                CHECK(std::acos(nearest) < 2 * least_gap);
            }
            CHECK_REFUSED(bc::spread_directions(3, frame), "for both ends of each axis");
        }
    }
}
