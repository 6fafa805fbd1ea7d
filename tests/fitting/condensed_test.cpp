#include <buffered_contours/fitting/detail/condensed_states.hpp>

#include "../support/models.hpp"

namespace condensed_test {

using namespace testing;

TEST_SUITE("fitting") {
    TEST_CASE("far fewer condensed states give the count and the sum of a smooth function") {
        const auto function = [](double x, double y) { return std::pow(std::log(y) - x, 2) + x * y; };
        bc::random_stream random{1, 0};
        std::vector<double> given(20'000);
        std::vector<double> values(given.size());
        double whole = 0;
        for (std::size_t k = 0; k < given.size(); ++k) {
            given[k] = 1 + random.uniform() / 2;
            values[k] = std::exp(given[k] + 0.2 * random.normal());
            whole += function(given[k], values[k]);
        }
        bc::detail::condensed_states few;
        few.add(given, values);
        double sum = 0;
        for (std::size_t k = 0; k < few.points.size(); ++k)
            sum += few.counts[k] * function(few.points[k].x(), few.points[k].y());
        CHECK(few.points.size() < given.size() / 20);
        CHECK_NEAR(std::reduce(few.counts.begin(), few.counts.end()), 20'000, 1e-6);
        CHECK_RELATIVE(sum, whole, 1e-4);
    }
}

}  // namespace condensed_test
