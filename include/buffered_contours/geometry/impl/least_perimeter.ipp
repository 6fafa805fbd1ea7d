#pragma once

#include <buffered_contours/geometry/detail/least_perimeter.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>
#include <vector>

namespace buffered_contours::detail {

/// A symmetric positive definite system in which each unknown meets the two on each side of it, round a ring. Numbered
/// 0, n - 1, 1, n - 2 and so on, it has a band of four, so that elimination takes O(n).
class ring_system {
public:
    explicit ring_system(std::size_t size) : band_(size) {}

    /// To the entry (i, j). A caller adds to (j, i) as well.
    void add(std::size_t i, std::size_t j, double value) {
        if (row_of(j) >= row_of(i)) band_[row_of(i)][row_of(j) - row_of(i)] += value;
    }

    /// Uses the matrix up. Nothing if rounding has left it singular.
    std::optional<std::vector<double>> solve(const std::vector<double>& right) {
        const std::size_t n = band_.size();
        std::vector<double> x(n + width);
        for (std::size_t i = 0; i < n; ++i) x[row_of(i)] = right[i];
        for (std::size_t i = 0; i < n; ++i) {
            if (!(band_[i][0] > 0)) return std::nullopt;
            for (std::size_t j = 1; j <= width && i + j < n; ++j) {
                const double factor = band_[i][j] / band_[i][0];
                for (std::size_t k = j; k <= width; ++k) band_[i + j][k - j] -= factor * band_[i][k];
                x[i + j] -= factor * x[i];
            }
        }
        for (std::size_t i = n; i-- > 0;) {
            for (std::size_t j = 1; j <= width; ++j) x[i] -= band_[i][j] * x[i + j];
            x[i] /= band_[i][0];
        }
        std::vector<double> in_order(n);
        for (std::size_t i = 0; i < n; ++i) in_order[i] = x[row_of(i)];
        return in_order;
    }

private:
    static constexpr std::size_t width = 4;

    [[nodiscard]] std::size_t row_of(std::size_t i) const { return std::min(2 * i, 2 * (band_.size() - i) - 1); }

    std::vector<std::array<double, width + 1>> band_;
};

/// The linear program of Sande and Wind (arXiv 2308.01753), in terms of the support h. With the angle d_i from one unit
/// normal to the next, edge i has the length
///     (A h)_i = (h_(i-1) - h_i cos d_(i-1)) / sin d_(i-1) + (h_(i+1) - h_i cos d_i) / sin d_i.
/// A is symmetric, and the perimeter is w'h with w = A 1. For the levels C and the rises e = h - C:
///     minimise w'e   subject to   e >= 0,   l = A (C + e) >= 0.
/// It is solved by primal-dual interior-point steps. With the multipliers y of l, s = w - A y of e, and the target mu:
///     (A diag(y / l) A + diag(s / e)) de = mu (A (1 / l) + 1 / e) - w.
/// Every iterate is a valid polygon, so stopping early costs only some perimeter.
class perimeter_program {
public:
    /// `turns` are the angles d, each between 0 and pi.
    perimeter_program(const std::vector<double>& turns, const std::vector<double>& levels) : n_{turns.size()} {
        for (std::size_t i = 0; i < n_; ++i) {
            const double before = turns[(i + n_ - 1) % n_];
            const double weight = std::tan(before / 2) + std::tan(turns[i] / 2);
            rows_.push_back(
                {1 / std::sin(before), weight - 1 / std::sin(before) - 1 / std::sin(turns[i]), 1 / std::sin(turns[i])});
            w_.push_back(weight);
        }
        // Adding a large enough disc makes every edge positive.
        l_ = times_a(levels);
        double rise = 0;
        for (std::size_t i = 0; i < n_; ++i) {
            rise = std::max(rise, 2 * std::abs(l_[i]) / w_[i]);
            perimeter_ += w_[i] * levels[i];
        }
        for (std::size_t i = 0; i < n_; ++i) {
            l_[i] += rise * w_[i];
            s_.push_back(w_[i] / 2);
        }
        e_.assign(n_, rise);
        y_.assign(n_, 0.5);
    }

    std::vector<double> rises() {
        // Of the perimeter. Rounding in the equations allows little better.
        constexpr double tolerance = 1e-12;
        // A guard: some thirty steps are usual.
        constexpr int most_steps = 200;
        for (int count = 0; count < most_steps; ++count) {
            double gap = 0;
            for (std::size_t i = 0; i < n_; ++i) gap += e_[i] * s_[i] + l_[i] * y_[i];
            if (!(gap > tolerance * std::abs(perimeter_)) || !step(gap / static_cast<double>(2 * n_))) break;
        }
        return e_;
    }

private:
    [[nodiscard]] std::size_t neighbour(std::size_t i, std::size_t k) const { return (i + n_ + k - 1) % n_; }

    [[nodiscard]] std::vector<double> times_a(const std::vector<double>& x) const {
        std::vector<double> product(n_);
        for (std::size_t i = 0; i < n_; ++i)
            product[i] =
                w_[i] * x[i] + rows_[i][0] * (x[neighbour(i, 0)] - x[i]) + rows_[i][2] * (x[neighbour(i, 2)] - x[i]);
        return product;
    }

    /// Moves two lists by the longest step, up to a whole one, that keeps well clear of zero.
    static void advance(std::array<std::vector<double>*, 2> values, std::array<const std::vector<double>*, 2> changes) {
        constexpr double clearance = 0.95;
        double length = 1;
        for (std::size_t k = 0; k < 2; ++k) {
            for (std::size_t i = 0; i < values[k]->size(); ++i) {
                if ((*changes[k])[i] < 0) length = std::min(length, -clearance * (*values[k])[i] / (*changes[k])[i]);
            }
        }
        for (std::size_t k = 0; k < 2; ++k) {
            for (std::size_t i = 0; i < values[k]->size(); ++i) (*values[k])[i] += length * (*changes[k])[i];
        }
    }

    bool step(double mean_product) {
        // Each step aims at this fraction of the gap. A smaller one gives longer steps that fail more often.
        constexpr double centring = 0.2;
        const double mu = centring * mean_product;
        ring_system system{n_};
        std::vector<double> right(n_);
        for (std::size_t i = 0; i < n_; ++i) {
            system.add(i, i, s_[i] / e_[i]);
            right[i] += mu / e_[i] - w_[i];
            for (std::size_t j = 0; j < 3; ++j) {
                right[neighbour(i, j)] += rows_[i][j] * mu / l_[i];
                for (std::size_t k = 0; k < 3; ++k)
                    system.add(neighbour(i, j), neighbour(i, k), rows_[i][j] * rows_[i][k] * y_[i] / l_[i]);
            }
        }
        const auto de = system.solve(right);
        if (!de) return false;
        const std::vector<double> dl = times_a(*de);
        std::vector<double> dy(n_);
        std::vector<double> ds(n_);
        for (std::size_t i = 0; i < n_; ++i) {
            dy[i] = (mu - y_[i] * dl[i]) / l_[i] - y_[i];
            ds[i] = (mu - s_[i] * (*de)[i]) / e_[i] - s_[i];
        }
        advance({&e_, &l_}, {&*de, &dl});
        advance({&y_, &s_}, {&dy, &ds});
        return true;
    }

    std::size_t n_;
    std::vector<std::array<double, 3>> rows_;
    double perimeter_ = 0;
    std::vector<double> w_;
    std::vector<double> e_;
    std::vector<double> l_;
    std::vector<double> y_;
    std::vector<double> s_;
};

BUFFERED_CONTOURS_INLINE std::optional<std::vector<double>> least_perimeter_levels(
    const std::vector<vector<2>>& normals, const std::vector<double>& levels) {
    // In radians. Closer to 0 or to pi, an edge's length is lost in rounding.
    constexpr double least_turn = 1e-7;
    std::map<double, std::size_t> by_angle;
    for (std::size_t k = 0; k < normals.size(); ++k) by_angle.emplace(std::atan2(normals[k][1], normals[k][0]), k);
    if (by_angle.size() < normals.size()) return std::nullopt;
    std::vector<double> turns;
    std::vector<double> unit_levels;
    for (auto each = by_angle.begin(); each != by_angle.end();) {
        const auto [angle, k] = *each++;
        turns.push_back((each != by_angle.end() ? each->first : by_angle.begin()->first + 2 * std::numbers::pi) -
                        angle);
        if (!(turns.back() > least_turn && turns.back() < std::numbers::pi - least_turn)) return std::nullopt;
        unit_levels.push_back(levels[k] / normals[k].norm());
    }
    const std::vector<double> rises = perimeter_program{turns, unit_levels}.rises();
    std::vector<double> raised = levels;
    auto rise = rises.begin();
    for (const auto& [angle, k] : by_angle) raised[k] += *rise++ * normals[k].norm();
    return raised;
}

}  // namespace buffered_contours::detail
