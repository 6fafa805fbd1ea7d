#include <buffered_contours/contours/any_contour.hpp>
#include <buffered_contours/models/joint_model.hpp>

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

struct derived_estimator : bc::quantile_estimator<> {
    using quantile_estimator::quantile_estimator;
};

/// Its own level is one more than its base's.
struct raised_estimator : bc::quantile_estimator<> {
    using quantile_estimator::quantile_estimator;

    template <class D>
    [[nodiscard]] auto level(const D& sea, const point2& u) const {
        auto own = quantile_estimator::level(sea, u);
        own.value += 1;
        return own;
    }
};

/// The same, beside its base's and for one distribution alone.
struct overloaded_estimator : bc::quantile_estimator<> {
    using quantile_estimator::level;
    using quantile_estimator::quantile_estimator;

    [[nodiscard]] bc::estimate level(const bc::multivariate_normal<2>& sea, const point2& u) const {
        return {quantile_estimator::level(sea, u).value + 1};
    }
};

/// Its tails are those of the disc about the origin of radius 2.
struct disc_method {
    std::size_t too_few = 0;

    struct source : bc::tail_source<Eigen::Dynamic> {
        std::size_t too_few;
        explicit source(std::size_t lost) : tail_source{"disc"}, too_few{lost} {}

        std::vector<bc::tail<Eigen::Dynamic>> find_tails(directions along, double /*probability*/) override {
            std::vector<bc::tail<Eigen::Dynamic>> found;
            for (const Eigen::VectorXd& u : along.subspan(too_few))
                found.push_back(bc::tail_of_level<Eigen::Dynamic>({2}, 2 * u));
            return found;
        }
    };

    [[nodiscard]] auto prepare(const bc::joint_model& /*sea*/, const bc::tail_plan& /*plan*/) const {
        return std::make_unique<source>(too_few);
    }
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

    TEST_CASE("a derived estimator is prepared as its base is, unless it has a level of its own") {
        const bc::multivariate_normal<2> sea{point2::Zero(), Eigen::Matrix2d::Identity()};
        const bc::contour same{sea, derived_estimator{0.01}};
        CHECK((same.kind() == bc::contour_kind::classical && same.method() == "closed-form"));
        CHECK(same.levels() == bc::contour{sea, bc::quantile_estimator{0.01}}.levels());
        CHECK_NEAR(derived_estimator{0.01}.level(sea, {1, 0}).value, 2.326348, 1e-6);
        CHECK_NEAR((bc::contour{sea, raised_estimator{0.01}, {.directions = 8}}.support({1, 0})), 3.326348, 1e-6);
        CHECK_NEAR((bc::contour{sea, overloaded_estimator{0.01}, {.directions = 8}}.support({1, 0})), 3.326348, 1e-6);
    }

    TEST_CASE("a joint model is a distribution in the order of its variables, and takes a user's method") {
        static_assert(bc::Distribution<bc::joint_model>);
        const bc::multivariate_normal<2> sea{point2{0, 10}, Eigen::Matrix2d::Identity()};
        const bc::joint_model swapped{sea, {.places = {1, 0}}};
        const bc::contour exact{swapped, bc::quantile_estimator{0.01}};
        CHECK(exact.method() == "closed-form");
        CHECK_NEAR(exact.support({1, 0}), 12.326348, 1e-6);
        CHECK_NEAR(bc::contours(swapped, {{0.01}}, bc::any_method{disc_method{}}).back().support({1, 0}), 2, 1e-12);
        CHECK_THROWS_AS(bc::contours(swapped, {{0.01}}, disc_method{1}), std::invalid_argument);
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
