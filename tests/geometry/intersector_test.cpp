#include <Eigen/Geometry>

#include "../support/models.hpp"
#include "../support/qhull.hpp"

namespace intersector_test {

using namespace testing;
using planes = std::vector<bc::half_space<Eigen::Dynamic>>;

bc::polytope<Eigen::Dynamic> intersect(const planes& all) { return bc::half_space_intersector{}.intersect(all); }

planes cube(Eigen::Index n) {
    planes all;
    for (Eigen::Index k = 0; k < 2 * n; ++k) all.push_back({(k < n ? 1 : -1) * Eigen::VectorXd::Unit(n, k % n), 1});
    return all;
}

planes cross_polytope(Eigen::Index n) {
    planes all;
    for (unsigned signs = 0; signs < 1U << n; ++signs) {
        all.push_back(
            {Eigen::VectorXd::NullaryExpr(n, [&](Eigen::Index k) { return ((signs >> k) & 1U) == 0 ? 1.0 : -1.0; }),
             1});
    }
    return all;
}

planes random_planes(Eigen::Index n, int count, double roughness, bc::random_stream& random) {
    planes all = cube(n);
    for (auto& each : all) each.offset = 1.5;
    for (int k = 0; k < count; ++k) all.push_back({random_direction(n, random), 1 + roughness * random.uniform()});
    return all;
}

void check_against_qhull(const planes& all, bc::random_stream& random) {
    const auto ours = intersect(all);
    const qhull_run theirs{poles_of(all), ""};
    const std::vector<Eigen::VectorXd> vertices = theirs.poles();
    CHECK(ours.vertices().size() == vertices.size());
    CHECK(ours.facets().size() == theirs.vertex_count());
    Eigen::MatrixXd corners(ours.dimension(), static_cast<Eigen::Index>(vertices.size()));
    for (std::size_t k = 0; k < vertices.size(); ++k) corners.col(static_cast<Eigen::Index>(k)) = vertices[k];
    double furthest = 0;
    for (const auto& each : ours.vertices())
        furthest = std::max(furthest, (corners.colwise() - each).colwise().norm().minCoeff());
    CHECK(furthest < 1e-9);
    CHECK_RELATIVE(ours.volume(), qhull_run(corners, "FA QJ").volume(), 1e-6);
    const bc::polytope<Eigen::Dynamic> unlisted{all, bc::extent::bounded};
    for (int trial = 0; trial < 5; ++trial) {
        const Eigen::VectorXd u = random_direction(ours.dimension(), random);
        CHECK_NEAR(ours.support(u), corners.transpose().lazyProduct(u).maxCoeff(), 1e-10);
        CHECK_NEAR(unlisted.support(u), corners.transpose().lazyProduct(u).maxCoeff(), 1e-10);
    }
}

TEST_SUITE("geometry") {
    TEST_CASE("half-planes give a counter-clockwise polygon without the redundant ones") {
        const auto triangle = bc::planar_intersector{}.intersect<2>(
            {{{0, -1}, 0}, {{1, 0}, 9}, {{3, 4}, 12}, {{-1, 0}, 0}, {{0, -2}, 1}, {{1, 0}, 4}});
        CHECK(triangle.vertices() == std::vector<point2>{{4, 0}, {0, 3}, {0, 0}});
        CHECK(triangle.half_spaces().size() == 3);
        CHECK(triangle.volume() == 6);
        CHECK(triangle.support({1, 2}) == 6);
        CHECK(triangle.contains({2, 1.5}));
        CHECK_FALSE(triangle.contains({2, 1.500001}));
    }

    TEST_CASE("an empty or unbounded intersection is reported as such") {
        for (const Eigen::Index n : {2, 3, 5}) {
            planes all = cube(n);
            all.push_back({Eigen::VectorXd::Ones(n), -static_cast<double>(n) - 0.1});
            CHECK(intersect(all).status() == bc::extent::empty);
            CHECK_REFUSED(intersect(all).support(Eigen::VectorXd::Ones(n)), "empty");
            all.resize(all.size() - 2);
            CHECK(intersect(all).status() == bc::extent::unbounded);
            CHECK(intersect(all).contains(-1e9 * Eigen::VectorXd::Unit(n, n - 1)));
            all.front().offset = -2;
            CHECK(intersect(all).status() == bc::extent::empty);
        }
    }

    TEST_CASE(
        "cubes and cross-polytopes have their known vertices, facets and volumes, however often a plane is given") {
        for (const Eigen::Index n : {2, 3, 4, 5}) {
            CAPTURE(n);
            planes box = cube(n);
            planes diamond = cross_polytope(n);
            for (int copies = 0; copies < 2; ++copies) {
                CHECK(intersect(box).vertices().size() == 1U << n);
                CHECK(std::ssize(intersect(box).facets()) == 2 * n);
                CHECK_RELATIVE(intersect(box).volume(), std::pow(2, n), 1e-12);
                CHECK(std::ssize(intersect(diamond).vertices()) == 2 * n);
                CHECK(intersect(diamond).facets().size() == 1U << n);
                CHECK_RELATIVE(intersect(diamond).volume(), std::pow(2, n) / std::tgamma(n + 1), 1e-12);
                for (const auto& each : cube(n)) box.push_back({3 * each.normal, 3});
                // These touch at vertices alone.
                for (const auto& each : cross_polytope(n)) box.push_back({each.normal, static_cast<double>(n)});
                for (const auto& each : cube(n)) diamond.push_back(each);
            }
        }
    }

    TEST_CASE("a cone of many planes has one apex") {
        constexpr int sides = 200;
        planes all{{Eigen::Vector3d{0, 0, -1}, 0}};
        for (const point2& u : around(sides)) all.push_back({Eigen::Vector3d{u[0], u[1], 1}, 1});
        CHECK(intersect(all).vertices().size() == sides + 1);
        CHECK_RELATIVE(intersect(all).volume(), sides * std::tan(std::numbers::pi / sides) / 3, 1e-11);
    }

    TEST_CASE("nearly parallel planes leave a cube a cube") {
        bc::random_stream random{2, 0};
        for (const Eigen::Index n : {2, 3, 4}) {
            for (const double tilt : {1e-7, 1e-10, 1e-12, 1e-13, 1e-15}) {
                planes all;
                for (int copy = 0; copy < 6; ++copy) {
                    for (const auto& each : cube(n))
                        all.push_back({each.normal + tilt * random_direction(n, random), 1});
                }
                INFO(n, " dimensions, tilt ", tilt);
                const auto found = intersect(all);
                CHECK_RELATIVE(found.volume(), std::pow(2, n), 20 * tilt + 1e-10);
                CHECK_FALSE(found.contains(1.001 * Eigen::VectorXd::Unit(n, 0)));
                CHECK(std::ranges::all_of(found.vertices(), [&](const auto& each) { return found.contains(each); }));
            }
        }
    }

    TEST_CASE("random polytopes in two to five dimensions are those of Qhull") {
        for (std::uint64_t seed = 0; seed < 24; ++seed) {
            CAPTURE(seed);
            bc::random_stream random{seed, 0};
            const auto n = static_cast<Eigen::Index>(2 + seed % 4);
            check_against_qhull(random_planes(n, n < 4 ? 300 : (n == 4 ? 60 : 20), seed < 12 ? 0 : 0.3, random),
                                random);
        }
    }

    TEST_CASE("scales that differ by a million, far from the origin, change only the scales") {
        bc::random_stream random{7, 0};
        for (const Eigen::Index n : {2, 3, 4}) {
            planes all = random_planes(n, 80, 0.1, random);
            const qhull_run plain{poles_of(all), ""};
            const double volume = intersect(all).volume();
            Eigen::VectorXd scales = Eigen::VectorXd::Ones(n);
            scales.head(2) << 1e3, 1e-3;
            for (auto& each : all) each = {each.normal.cwiseQuotient(scales), each.offset + 100 * each.normal.sum()};
            CHECK(intersect(all).vertices().size() == plain.poles().size());
            CHECK_RELATIVE(intersect(all).volume(), volume, 1e-10);
        }
    }

    TEST_CASE("the vertices of a facet lie on its plane, counter-clockwise from outside") {
        bc::random_stream random{8, 0};
        const planes all = random_planes(3, 100, 0.1, random);
        const auto found = intersect(all);
        double volume = 0;
        for (const bc::facet& each : found.facets()) {
            const auto corner = [&](std::size_t k) -> Eigen::Vector3d { return found.vertices()[each.vertices[k]]; };
            for (std::size_t k = 2; k < each.vertices.size(); ++k) {
                CHECK_NEAR(all[each.source].normal.dot(corner(k)), all[each.source].offset, 1e-12);
                volume += corner(0).dot(corner(k - 1).cross(corner(k))) / 6;
            }
        }
        CHECK_RELATIVE(volume, found.volume(), 1e-12);
    }

    TEST_CASE("too many vertices are left out, and support and containment still work") {
        const auto found = intersect(cube(24));
        CHECK_FALSE(found.has_vertices());
        CHECK_NEAR(found.support(Eigen::VectorXd::Ones(24)), 24, 1e-11);
        CHECK(found.contains(Eigen::VectorXd::Ones(24)));
        CHECK_REFUSED(found.volume(), "too many");
    }
}

}  // namespace intersector_test
