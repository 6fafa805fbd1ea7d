#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/core/vector.hpp>

// Uses the library, Boost and Eigen through the one target.
int main() {
    namespace bc = buffered_contours;
    const bc::vector<2> values{bc::exceedance_probability({1, 4383}), bc::standard_normal::quantile(0.5)};
    return values == bc::vector<2>{0.5, 0} ? 0 : 1;
}
