#include <buffered_contours/geometry/detail/cut_off.hpp>

#include "../support/models.hpp"

namespace cut_off_test {

using namespace testing;

TEST_SUITE("geometry") {
    TEST_CASE("the points that are cut off are those beyond some half-space") {
        bc::random_stream random{1, 0};
        const auto normal = [&] { return random.normal(); };
        const Eigen::MatrixXd points = Eigen::MatrixXd::NullaryExpr(3, 2000, normal);
        std::vector<bc::half_space<Eigen::Dynamic>> sides(40);
        for (auto& each : sides) each = {Eigen::VectorXd{Eigen::VectorXd::NullaryExpr(3, normal)}.normalized(), 2.5};
        std::vector<std::size_t> outside;
        for (Eigen::Index k = 0; k < points.cols(); ++k) {
            if (std::ranges::any_of(sides, [&](const auto& each) { return each.normal.dot(points.col(k)) > 2.5; }))
                outside.push_back(static_cast<std::size_t>(k));
        }
        CHECK(outside.size() > 20);
        CHECK(bc::detail::cut_off(sides, points) == outside);
    }
}

}  // namespace cut_off_test
