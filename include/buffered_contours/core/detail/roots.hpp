#pragma once

#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>

// Searches in one variable: for the edge of a set, which gives only a yes or a no, and for the root of a function.
namespace buffered_contours::detail {

/// Bisects the line from a point inside a set to one outside it, and gives the last point that was inside.
template <std::copyable Point, std::predicate<const Point&> Test>
Point last_inside(const Test& is_in, Point in, Point out, int halvings) {
    for (int halving = 0; halving < halvings; ++halving) {
        Point middle = (in + out) / 2;
        (is_in(middle) ? in : out) = std::move(middle);
    }
    return in;
}

/// How many halvings take a length to the tolerance or below.
inline int halvings_to(double tolerance, double length) {
    return length > tolerance ? static_cast<int>(std::ceil(std::log2(length / tolerance))) : 0;
}

/// Goes along a ray in whole steps, and calls `visit(in, out)` with the two steps around each edge of a set, until that
/// returns false. A part of the set that is thinner than a step can be missed.
template <std::predicate<int> Test, std::predicate<int, int> Visit>
void march(const Test& is_in, bool starts_in, int steps, const Visit& visit) {
    bool was_in = starts_in;
    for (int step = 1; step <= steps; ++step) {
        if (is_in(step) == was_in) continue;
        if (!(was_in ? visit(step - 1, step) : visit(step, step - 1))) return;
        was_in = !was_in;
    }
}

struct function_value {
    double at = 0;
    double value = 0;
};

/// A bracket is closed once it is narrower than either.
struct root_tolerance {
    double absolute = 0;
    double relative = 0;
};

/// By Boost's TOMS 748. `low` is before `high`, and their values differ in sign.
template <std::invocable<double> F>
double root_between(const F& function, function_value low, function_value high, root_tolerance tolerance) {
    // A guard: bisection alone would reach the precision of a double in a third as many.
    std::uintmax_t steps = 200;
    const auto is_closed = [tolerance](double a, double b) {
        return b - a < tolerance.absolute || b - a <= tolerance.relative * std::min(std::abs(a), std::abs(b));
    };
    const auto [first, last] =
        boost::math::tools::toms748_solve(function, low.at, high.at, low.value, high.value, is_closed, steps);
    return std::midpoint(first, last);
}

/// The first root beyond a point at which the function is negative. It tries the rising places `place(0)` to
/// `place(count - 1)` for a bracket, and gives nothing if the function is negative at them all.
template <std::invocable<double> F, std::invocable<int> Place>
std::optional<double> root_beyond(const F& function, function_value start, const Place& place, int count,
                                  root_tolerance tolerance) {
    for (int k = 0; k < count; ++k) {
        const function_value next{place(k), function(place(k))};
        if (next.value >= 0) return root_between(function, start, next, tolerance);
        start = next;
    }
    return std::nullopt;
}

}  // namespace buffered_contours::detail
