#pragma once

#include <buffered_contours/core/vector.hpp>

#include <cmath>
#include <concepts>
#include <optional>

namespace buffered_contours::detail {

/// Near the cube root of the machine epsilon, where a central difference's rounding and truncation errors balance.
inline constexpr double central_step = 1e-5;

/// (f(x + h e_k) - f(x - h e_k)) / 2h for each k, with h = step(k). Where f is not finite on one side, the difference
/// is taken to the other side alone, and where it is on neither, the slope is zero.
template <int N, std::invocable<const vector<N>&> F, std::invocable<Eigen::Index> Step>
vector<N> central_gradient(const F& f, vector<N> x, const Step& step) {
    vector<N> slopes = x;
    std::optional<double> middle;
    for (Eigen::Index k = 0; k < x.size(); ++k) {
        const double own = x[k];
        const double h = step(k);
        x[k] = own + h;
        const double above = f(x);
        x[k] = own - h;
        const double below = f(x);
        x[k] = own;
        slopes[k] = (above - below) / (2 * h);
        if (std::isfinite(slopes[k])) continue;
        if (!middle) middle = f(x);
        slopes[k] = (std::isfinite(above) ? above - *middle : *middle - below) / h;
        if (!std::isfinite(slopes[k])) slopes[k] = 0;
    }
    return slopes;
}

/// Column k is (f(x + h e_k) - f(x)) / h, for half the evaluations of central differences. `value` is f(x).
template <int Rows, std::invocable<const vector<Eigen::Dynamic>&> F>
point_set<Rows> forward_jacobian(const F& f, vector<Eigen::Dynamic> x, const vector<Rows>& value, double step) {
    point_set<Rows> slopes(value.size(), x.size());
    for (Eigen::Index k = 0; k < x.size(); ++k) {
        const double own = x[k];
        x[k] = own + step;
        slopes.col(k) = (vector<Rows>{f(x)} - value) / step;
        x[k] = own;
    }
    return slopes;
}

}  // namespace buffered_contours::detail
