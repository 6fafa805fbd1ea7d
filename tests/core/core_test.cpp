#include <atomic>

#include "../support/models.hpp"

TEST_SUITE("core") {
    TEST_CASE("a return period gives the probability of one state, in years of 365.25 days, and back") {
        CHECK_RELATIVE(bc::exceedance_probability({.return_period_years = 25, .state_hours = 3}), 3.0 / 219150, 1e-15);
        CHECK_RELATIVE(bc::return_period_years({.exceedance_probability = 1.0 / 8766, .state_hours = 6}), 6.0, 1e-15);
        CHECK_REFUSED(bc::exceedance_probability({-1, 1}), "return_period_years is -1, but must be positive");
        CHECK_REFUSED(bc::exceedance_probability({1e-5, 1}), "longer than one sea state");
        CHECK_REFUSED(bc::return_period_years({0.1, 0}), "state_hours is 0");
    }

    TEST_CASE("the generator gives the known answer of Random123 for Philox4x32-10") {
        const auto bits = bc::detail::philox(0, 0, 0);
        CHECK(bits[0] == 0xe169c58d6627e8d5);
        CHECK(bits[1] == 0x9b00dbd8bc57ac4c);
    }

    TEST_CASE("an executor runs each task once, and the error of the lowest index is the one thrown") {
        std::vector<std::atomic<int>> runs(100);
        bc::workers(bc::thread_executor(3), {}).for_each(runs.size(), [&](std::size_t k) { ++runs[k]; });
        CHECK(std::count(runs.begin(), runs.end(), 1) == 100);
        const auto fail_from_seven = [](std::size_t k) {
            if (k >= 7) throw std::runtime_error{"task " + std::to_string(k) + "."};
        };
        CHECK_REFUSED(bc::workers(bc::thread_executor(3), {}).for_each(50, fail_from_seven), "task 7.");
    }
}
