// Must not compile. Each statement misses one concept, and check.cmake reads the compiler's complaints.
#include <buffered_contours/contours/contour.hpp>
#include <buffered_contours/distributions/multivariate_normal.hpp>

namespace bc = buffered_contours;

struct misfit {};
using normal = bc::multivariate_normal<2>;

void misuse(const normal& model) {
    const bc::contour first{misfit{}, bc::quantile_estimator{0.1}};
    const bc::contour second{model, misfit{}};
    const bc::contour third{model, bc::quantile_estimator{0.1}, {}, misfit{}};
    bc::contours(model, {{0.1}}, misfit{});
}
