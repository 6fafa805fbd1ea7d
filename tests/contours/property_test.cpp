#include "../support/models.hpp"

namespace property_test {

using namespace testing;

/// A site in the paper's form, with Hs in units of `metre` above `datum`, and T in units of `second`.
planar_model random_site(std::uint64_t seed, double metre = 1, double datum = 0, double second = 1) {
    bc::random_stream random{seed, 0};
    const auto between = [&](double low, double high) { return std::lerp(low, high, random.uniform()); };
    const bc::weibull height{{between(0.4, 3) * metre, between(0.8, 2), between(0, 1) * metre + datum}};
    const bc::models::lognormal_period period{between(0, 1) + std::log(second),
                                              between(0.8, 2),
                                              between(0.05, 0.3),
                                              between(0.02, 0.1),
                                              between(0, 0.3),
                                              between(-0.6, 0)};
    return planar(height, [=](double hs) { return period(std::max(0.0, (hs - datum) / metre)); });
}

template <class M>
void check_nesting(const planar_model& site, const M& method) {
    const auto all = bc::contours(site, {{1e-2, 3e-3, 1e-3}}, method);
    for (std::size_t k = 0; k < all.size(); ++k) {
        if (k % 2 == 1) CHECK(all[k].encloses(all[k - 1]));
        if (k >= 2) CHECK(all[k].encloses(all[k - 2]));
        if (k >= 2) CHECK_FALSE(all[k - 2].encloses(all[k]));
    }
}

template <class M>
void check_sublinear(const planar_model& site, const M& method, bc::random_stream random) {
    std::vector<point2> directions;
    for (int k = 0; k < 20; ++k) {
        const point2 first = random_direction(2, random);
        const point2 second = first * random.uniform() + 0.2 * random_direction(2, random);
        directions.insert(directions.end(), {first, second, first + second});
    }
    const auto found = bc::tails(site, directions, 2e-3, method);
    const auto level = [&](std::size_t k) { return directions[k].norm() * found[k].superquantile.value; };
    for (std::size_t k = 0; k < found.size(); k += 3) CHECK(level(k + 2) <= level(k) + level(k + 1) + 1e-8);
}

template <class D, class M>
void check_same_bits(const D& site, const M& method, std::size_t directions = 0) {
    const auto one = bc::contours(site, {{1e-3}}, method, {.directions = directions});
    const auto two =
        bc::contours(site, {{1e-3}}, method, {.directions = directions, .executor = bc::thread_executor(2)});
    for (std::size_t k = 0; k < 2; ++k) {
        CHECK(one[k].levels() == two[k].levels());
        CHECK(one[k].level_errors() == two[k].level_errors());
        CHECK(one[k].vertices() == two[k].vertices());
    }
}

TEST_SUITE("contours") {
    TEST_CASE("the classical contour lies inside the buffered one, and both grow with the return period") {
        for (std::uint64_t seed = 0; seed < 8; ++seed) {
            CAPTURE(seed);
            const planar_model site = random_site(seed);
            check_nesting(site, bc::quadrature{});
            if (seed < 2) check_nesting(site, bc::monte_carlo{30'000, seed});
            CHECK(bc::contour{site, bc::superquantile_estimator{1e-7}}.encloses(
                bc::contour{site, bc::quantile_estimator{1e-7}}));
        }
    }

    TEST_CASE("a change of units or a shift moves the vertices with it, and changes nothing else") {
        for (std::uint64_t seed = 0; seed < 6; ++seed) {
            CAPTURE(seed);
            const bc::contour plain{random_site(seed), bc::superquantile_estimator{1e-5}};
            const bc::contour converted{random_site(seed, 1000, -250, 1.0 / 60), bc::superquantile_estimator{1e-5}};
            REQUIRE(plain.vertices().size() == converted.vertices().size());
            for (std::size_t k = 0; k < plain.vertices().size(); ++k) {
                const point2& vertex = converted.vertices()[k];
                CHECK(point2{(vertex[0] + 250) / 1000, vertex[1] * 60}.isApprox(plain.vertices()[k], 1e-6));
            }
        }
    }

    TEST_CASE("the superquantile is sublinear") {
        for (std::uint64_t seed = 0; seed < 4; ++seed) {
            check_sublinear(random_site(seed), bc::quadrature{}, {seed, 1});
            check_sublinear(random_site(seed), bc::monte_carlo{10'100, seed}, {seed, 1});
            check_sublinear(random_site(seed), bc::importance_sampling{4096, seed}, {seed, 1});
        }
    }

    TEST_CASE("one thread and two give the same bits") {
        check_same_bits(random_site(1), bc::quadrature{});
        check_same_bits(random_site(2), bc::monte_carlo{50'000});
        check_same_bits(random_site(3), bc::importance_sampling{8192});
        check_same_bits(waves_and_wind(), bc::automatic{}, 60);
        check_same_bits(independent(bc::weibull{{1, 2}}, 4), bc::automatic{.samples = 1024}, 12);
    }
}

}  // namespace property_test
