#pragma once

#include <buffered_contours/core/detail/differences.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/geometry/detail/linear_program.hpp>
#include <buffered_contours/geometry/detail/pattern_search.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

using point_function = std::function<double(const Eigen::VectorXd&)>;

struct valued_point {
    Eigen::VectorXd place;
    double value = -infinity;
};

/// Finishes a search for a local maximum of g within some half-spaces. The least of several margins is largest on a
/// ridge, where a gradient or a pattern search stops short by some per cent.
///
/// It uses Kelley's cutting planes, in a box that is small enough for each margin to be nearly flat. With the tangents
/// of g at the points x_k tried so far, the next point solves
///     max t   over x in the box and the half-spaces, with t <= g(x_k) + grad g(x_k)'(x - x_k) for each k.
class ridge_search {
public:
    /// There may be no sides. They must outlive it, and hold the start.
    ridge_search(point_function g, std::span<const half_space<Eigen::Dynamic>> sides, valued_point start)
        : g_{std::move(g)}, sides_{sides}, best_{std::move(start)} {}

    /// The steps are the half-widths of the first and the last box.
    valued_point run(search_steps steps) {
        // The box shrinks once the maximum stays well inside it. More boxes follow a longer ridge, and a stronger
        // shrinkage ends sooner but may lose it.
        constexpr int most_boxes = 40;
        constexpr double shrinkage = 0.25;
        double size = steps.first;
        for (int box = 0; box < most_boxes && size > steps.last; ++box) {
            const valued_point middle = best_;
            cut_planes(middle, size);
            if ((best_.place - middle.place).lpNorm<Eigen::Infinity>() < size / 2) size *= shrinkage;
        }
        return best_;
    }

private:
    /// Over x and t, where x counts from the middle in units of the box.
    [[nodiscard]] std::vector<half_space<Eigen::Dynamic>> lifted_sides(const Eigen::VectorXd& middle,
                                                                       double size) const {
        const Eigen::Index n = middle.size();
        std::vector<half_space<Eigen::Dynamic>> lifted;
        for (Eigen::Index k = 0; k < 2 * n; ++k) {
            lifted.push_back({Eigen::VectorXd::Zero(n + 1), 1});
            lifted.back().normal[k / 2] = k % 2 == 0 ? 1 : -1;
        }
        for (const auto& [normal, offset] : sides_) {
            const double room = std::max(0.0, offset - normal.dot(middle)) / size;
            if (room > normal.lpNorm<1>()) continue;
            lifted.push_back({Eigen::VectorXd::Zero(n + 1), room});
            lifted.back().normal.head(n) = normal;
        }
        return lifted;
    }

    void cut_planes(const valued_point& middle, double size) {
        // It ends when t promises less than this fraction of g's rise across the box. More steps fit more margins in
        // one box, and each costs a gradient.
        constexpr Eigen::Index steps_per_variable = 2;
        constexpr double least_gain = 1e-6;
        // Differences across a ridge give no tangent, so each is taken a little to one side. Both are of the box.
        constexpr double aside = 1e-3;
        constexpr double difference_step = 1e-6;
        const Eigen::Index n = middle.place.size();
        const point_function rise = [&](const Eigen::VectorXd& move) {
            return g_(middle.place + size * move) - middle.value;
        };
        Eigen::VectorXd move = Eigen::VectorXd::Zero(n);
        Eigen::VectorXd upward = Eigen::VectorXd::Zero(n + 1);
        upward[n] = 1;
        std::vector<half_space<Eigen::Dynamic>> lifted = lifted_sides(middle.place, size);
        // Of t, which keeps the program well scaled.
        double unit = 0;
        for (Eigen::Index step = 0; step < steps_per_variable * n; ++step) {
            for (double& each : move) each += aside * random_.normal();
            const Eigen::VectorXd slopes =
                central_gradient<Eigen::Dynamic>(rise, move, [&](Eigen::Index) { return difference_step; });
            if (step == 0) unit = slopes.norm();
            Eigen::VectorXd normal = upward;
            normal.head(n) = slopes / -unit;
            const double offset = (rise(move) - slopes.dot(move)) / unit;
            if (!std::isfinite(offset + normal.norm())) return;
            lifted.push_back({std::move(normal), offset});
            const Eigen::VectorXd top = support_by_program(lifted)(upward);
            if (!(top[n] > (best_.value - middle.value) / unit + least_gain)) return;
            move = top.head(n);
            const Eigen::VectorXd x = middle.place + size * move;
            if (const double value = g_(x); value > best_.value) best_ = {x, value};
        }
    }

    point_function g_;
    std::span<const half_space<Eigen::Dynamic>> sides_;
    valued_point best_;
    random_stream random_{default_seed, 0};
};

}  // namespace buffered_contours::detail
