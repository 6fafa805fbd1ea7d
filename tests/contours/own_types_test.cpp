#include <buffered_contours/contours/any_contour.hpp>

#include "../support/models.hpp"

// A user's own type for each of the four concepts. On the unit square, C(1, 0) is 1 - Pe.
namespace own_types_test {

using testing::point2;

struct unit_square {
    [[nodiscard]] static point2 draw(bc::random_stream& random) { return {random.uniform(), random.uniform()}; }
};

/// The centres of a 200 by 200 grid.
struct grid_sampler {
    [[nodiscard]] static std::size_t size(double /*probability*/) { return 40'000; }

    [[nodiscard]] static bc::sample_block<2> block(const unit_square& /*square*/, const bc::block_request& request) {
        bc::point_set<2> points(2, static_cast<Eigen::Index>(request.count));
        std::size_t index = request.first;
        for (auto point : points.colwise()) {
            const std::size_t row = index / 200;
            point << (static_cast<double>(index++ % 200) + 0.5) / 200, (static_cast<double>(row) + 0.5) / 200;
        }
        return {points};
    }
};

/// The disc of radius 2 about (1, 0).
struct disc_estimator {
    [[nodiscard]] static double exceedance_probability() { return 0.01; }
    [[nodiscard]] static bc::estimate level(const unit_square& /*square*/, const point2& u) { return {u[0] + 2, 0}; }
};

/// Keeps the axes' half-planes alone.
struct box_intersector {
    [[nodiscard]] static bc::polytope<2> intersect(std::vector<bc::half_space<2>> all) {
        for (auto& each : all) each.offset += each.normal.all() ? 1e3 : 0;
        return bc::planar_intersector{}.intersect(all);
    }
};

/// Puts the half-space v0 <= limit before the others.
template <int N>
struct cutting_intersector {
    double limit = 0;

    [[nodiscard]] bc::polytope<N> intersect(std::vector<bc::half_space<N>> all) const {
        all.insert(all.begin(), {bc::vector<N>::Unit(0), limit});
        return bc::half_space_intersector{}.intersect(all);
    }
};

struct dropping_intersector {
    [[nodiscard]] static bc::polytope<2> intersect(std::vector<bc::half_space<2>> all) {
        std::erase_if(all, [](const auto& each) { return each.normal.all(); });
        return bc::planar_intersector{}.intersect(all);
    }
};

static_assert(bc::Distribution<unit_square> && !bc::RosenblattDistribution<unit_square>);
static_assert(bc::Sampler<grid_sampler, unit_square> && !bc::Sampler<disc_estimator, unit_square>);
static_assert(bc::Estimator<disc_estimator, unit_square> &&
              !bc::Estimator<bc::quantile_estimator<bc::quadrature>, unit_square>);
static_assert(bc::Intersector<box_intersector, 2> && !bc::Intersector<bc::planar_intersector, 3>);

TEST_SUITE("contours") {
    TEST_CASE("a user's distribution gets Monte Carlo") {
        const bc::contour found{
            unit_square{}, bc::quantile_estimator{0.01, bc::automatic{.samples = 50'000}}, {.directions = 8}};
        CHECK(found.method() == "monte-carlo");
        CHECK_NEAR(found.levels()[0], 0.99, 4 * found.level_errors()[0]);
        CHECK_RELATIVE(found.level_errors()[0], std::sqrt(0.01 * 0.99 / 50'000), 0.3);
    }

    TEST_CASE("a user's sampler serves both estimators") {
        CHECK_NEAR(bc::quantile_estimator(0.1, grid_sampler{}).level(unit_square{}, {1, 0}).value, 0.8975, 1e-12);
        CHECK_NEAR(bc::contour(unit_square{}, bc::superquantile_estimator{0.1, grid_sampler{}}, {.directions = 8})
                       .support({1, 0}),
                   0.95, 1e-12);
    }

    TEST_CASE("a user's estimator gets refined directions and boundary points") {
        const bc::contour<unit_square, disc_estimator> disc{{}, {}};
        CHECK(disc.kind() == bc::contour_kind::custom);
        CHECK(disc.proper());
        CHECK_RELATIVE(disc.area(), 4 * std::numbers::pi, 1e-3);
        CHECK_NEAR((disc.boundary_points()[10] - point2{1, 0} - 2 * disc.directions()[10]).norm(), 0, 1e-3);
    }

    TEST_CASE("a user's intersector makes the polytope") {
        const bc::contour box{unit_square{}, disc_estimator{}, {}, box_intersector{}};
        CHECK(box.vertices().size() == 4);
        CHECK_NEAR(box.area(), 16, 1e-12);
    }

    TEST_CASE("an intersector may drop half-spaces") {
        const bc::contour box{unit_square{}, disc_estimator{}, {}, dropping_intersector{}};
        CHECK(box.proper());
        CHECK_NEAR(bc::reorder(box, {1, 0}).area(), 16, 1e-12);
        for (std::size_t k = 0; k < 4; ++k)
            CHECK(box.directions().at(box.facets().at(k).source) == box.half_spaces().at(k).normal);
    }

    TEST_CASE("an intersector may add a half-space, and the contour is improper only if that cuts it") {
        CHECK(bc::contour(unit_square{}, disc_estimator{}, {}, cutting_intersector<2>{5}).proper());
        const bc::contour half{unit_square{}, disc_estimator{}, {}, cutting_intersector<2>{1}};
        CHECK(!half.proper());
        CHECK_RELATIVE(half.area(), 2 * std::numbers::pi, 1e-3);
        CHECK_NEAR(bc::reorder(half, {1, 0}).support({0, 1}), 1, 1e-12);
        CHECK(std::ranges::count(half.facets(), half.directions().size(), &bc::facet::source) == 1);
    }

    TEST_CASE("every kind of contour keeps an intersector's cut, and so do its sections") {
        const bc::multivariate_normal<3> sea{Eigen::Vector3d::Zero(), Eigen::Matrix3d::Identity()};
        const bc::contour_request request{
            {0.01}, {bc::contour_kind::classical, bc::contour_kind::buffered, bc::contour_kind::valid}};
        for (const auto& cut :
             bc::contours(sea, request, bc::automatic{}, {.directions = 200}, cutting_intersector<3>{1})) {
            CHECK(!cut.proper());
            CHECK_NEAR(cut.support({1, 0, 0}), 1, 1e-9);
            CHECK_NEAR(bc::project(cut, {0, 1}).support({1, 0}), 1, 1e-9);
            CHECK_NEAR(bc::slice(cut, {{2, 0.5}}).support({1, 0}), 1, 1e-9);
        }
    }

    TEST_CASE("braces are a point, also where the dimension is known only at run time") {
        // The disc about (2, 7) whose radius is the normal quantile, 2.326.
        const bc::multivariate_normal<3> sea{Eigen::Vector3d{2, 7, 0}, Eigen::Matrix3d::Identity()};
        const auto disc = bc::project(bc::contour{sea, bc::quantile_estimator{0.01}}, {0, 1});
        CHECK((disc.contains({2, 7}) && disc.contains({4.3, 7}) && !disc.contains({7, 2})));
        CHECK_NEAR(disc.support({0, 1}), 7 + 2.326348, 1e-5);
        CHECK((disc.shape().contains({2, 7}) && bc::any_contour{disc}.contains({2, 7})));
        CHECK(disc.support_point({1, 0})[0] == disc.support({1, 0}));
        CHECK_THROWS(static_cast<void>(disc.contains({2, 7, 0})));
    }
}

}  // namespace own_types_test
