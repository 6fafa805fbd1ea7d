#pragma once

#include <buffered_contours/estimators/detail/quadrature/last_variable.hpp>
#include <buffered_contours/estimators/detail/quadrature/leading_variable.hpp>
#include <buffered_contours/estimators/detail/quadrature/tail_integral.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The last variable at each node of a panel. If all are of one family that has a vector form, that is used.
class last_row {
public:
    using node = last_variable;
    static constexpr int count = 1;

    last_row(std::vector<node> nodes, const integral_setting& setting)
        : tails_{nodes.front().form.tails}, is_rough_{setting.is_rough} {
        for (Eigen::Index k = 0; k < lane_count; ++k) {
            const node& each = nodes[std::min(to_size(k), nodes.size() - 1)];
            all_.location[k] = each.form.location;
            all_.scale[k] = each.form.scale;
            all_.shape[k] = each.form.shape;
            all_.mean[k] = each.mean;
            lowest_[k] = each.lowest;
            highest_[k] = each.highest;
            has_mean_ = has_mean_ && each.has_mean;
            if (each.form.tails != tails_ || each.form.values.size() != nodes.front().form.values.size() ||
                !std::isfinite(each.highest - each.lowest))
                tails_ = nullptr;
        }
        all_.inverse_scale = all_.scale.inverse();
        const auto node_at = [&](Eigen::Index k) -> const node& {
            return nodes[std::min(to_size(k), nodes.size() - 1)];
        };
        if (tails_ == nullptr) {
            for (Eigen::Index k = 0; k < lane_count; ++k) {
                if (node_at(k).form.tabulate != nullptr) all_.mean[k] = node_at(k).tails->mean();
            }
            nodes_ = std::move(nodes);
        } else if (const lane_tabulator tabulate = nodes.front().form.tabulate) {
            all_.table.resize(nodes.front().form.values.size());
            for (Eigen::Index k = 0; k < lane_count; ++k) {
                for (std::size_t j = 0; j < all_.table.size(); ++j) all_.table[j][k] = node_at(k).form.values[j];
            }
            tabulate(all_, lowest_, highest_);
        }
    }

    [[nodiscard]] bool has_mean() const { return has_mean_; }
    [[nodiscard]] vector<1> mean(Eigen::Index k) const { return vector<1>{all_.mean[k]}; }

    /// The levels above which sign * direction'V is negligible.
    [[nodiscard]] lanes truncation_bound(std::span<const double> direction, double sign) const {
        const double u = sign * direction[0];
        if (u == 0) return lanes::Zero();
        return u * (u > 0 ? highest_ : lowest_);
    }

    /// For u X > c, with the cut x = c / u: the tail of X above x if u > 0, or below x if u < 0. The density of u X at
    /// c is f(x) / |u|. Outside the truncation bounds the tail is empty or whole.
    [[nodiscard]] BUFFERED_CONTOURS_KERNEL node_integrals<1> integrate(const integral_query& query,
                                                                       const lanes& levels) const {
        const double u = query.direction[0];
        const lanes top = truncation_bound(query.direction, 1);
        const lanes bottom = -truncation_bound(query.direction, -1);
        if (tails_ == nullptr) return one_by_one(query, levels, {bottom, top});
        const lanes some = step(top - levels);
        const lanes inside = some * step(levels - bottom);
        const lanes whole = some - inside;
        if (inside.sum() == 0) return {{whole, whole * all_.mean}, {lanes::Zero(), lanes::Zero()}, lanes::Zero()};
        const lanes cuts = (levels / u).max(lowest_).min(highest_);
        const lane_tails found = tails_(all_, cuts, {u > 0, query.with_means, is_rough_});
        const lanes density = inside * found.density * (1 / std::abs(u));
        return {{whole + inside * found.probability, whole * all_.mean + inside * found.partial_mean},
                {density, density * cuts},
                lanes::Zero()};
    }

private:
    [[nodiscard]] EIGEN_DONT_INLINE node_integrals<1> one_by_one(const integral_query& query, const lanes& levels,
                                                                 const std::array<lanes, 2>& range) const {
        node_integrals<1> all{{lanes::Zero(), lanes::Zero()}, {lanes::Zero(), lanes::Zero()}, lanes::Zero()};
        const double u = query.direction[0];
        for (Eigen::Index k = 0; k < std::ssize(nodes_); ++k) {
            if (levels[k] >= range[1][k]) continue;
            const double cut = levels[k] / u;
            const bool is_whole = levels[k] <= range[0][k];
            const univariate_tail tail =
                is_whole ? univariate_tail{1, 0, all_.mean[k]}
                         : nodes_[to_size(k)].tails->at(cut, {u > 0, query.with_means, all_.mean[k]});
            all.above[0][k] = tail.probability;
            all.above[1][k] = tail.partial_mean;
            if (is_whole) continue;
            all.at[0][k] = tail.density / std::abs(u);
            all.at[1][k] = all.at[0][k] * cut;
        }
        return all;
    }

    lane_distributions all_;
    lanes lowest_;
    lanes highest_;
    lane_function tails_;
    bool is_rough_;
    bool has_mean_ = true;
    std::vector<node> nodes_;
};

/// The last two of three variables at each node of a panel of the first.
template <int K>
class middle_row {
public:
    using node = leading_variable<deferred<last_row, K>>;
    static constexpr int count = 2;

    middle_row(std::vector<node> nodes, const integral_setting& /*setting*/) : nodes_{std::move(nodes)} {}

    [[nodiscard]] bool has_mean() const { return std::ranges::all_of(nodes_, &node::has_mean); }
    [[nodiscard]] vector<2> mean(Eigen::Index k) const { return nodes_[to_size(k)].mean(); }

    [[nodiscard]] EIGEN_DONT_INLINE lanes truncation_bound(std::span<const double> direction, double sign) const {
        lanes found;
        for (Eigen::Index k = 0; k < panel_rule::size; ++k)
            found[k] = nodes_[to_size(k)].truncation_bound(direction, sign);
        found[panel_rule::size] = found[panel_rule::last];
        return found;
    }

    [[nodiscard]] EIGEN_DONT_INLINE node_integrals<2> integrate(integral_query query, const lanes& levels) const {
        const lanes none = lanes::Zero();
        node_integrals<2> all{{none, none, none}, {none, none, none}, none};
        // A coarse estimate uses the Gauss nodes alone.
        for (Eigen::Index k = query.is_coarse ? 2 : 0; k < panel_rule::size - (query.is_coarse ? 1 : 0);
             k += query.is_coarse ? 2 : 1) {
            query.level = levels[k];
            const tail_integral<2> own = nodes_[to_size(k)].integrate(query);
            for (std::size_t part = 0; part < 3; ++part) {
                all.above[part][k] = own.above[to_index(part)];
                all.at[part][k] = own.at[to_index(part)];
            }
            all.error[k] = own.error;
        }
        return all;
    }

private:
    std::vector<node> nodes_;
};

}  // namespace buffered_contours::detail
