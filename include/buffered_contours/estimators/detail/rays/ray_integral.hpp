#pragma once

#include <buffered_contours/detail/lanes.hpp>
#include <buffered_contours/estimators/detail/quadrature/tail_integral.hpp>
#include <buffered_contours/estimators/detail/rays/ray_table.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// What an integral saw that its table may not serve.
struct ray_findings {
    /// The tail comes inside the first nodes of a ray.
    bool starts_inside = false;
    /// It has a part that is thinner than the nodes' spacing.
    bool has_spike = false;
};

/// The tail above one level of Y = u'V, over one bundle's rays.
///
/// A standard normal vector is r a, with a uniform on the sphere and r^2 chi-squared. With Q(r) = P(|z| > r), and s = 1
/// where a ray enters the tail and -1 where it leaves,
///     P(Y > c) = mean over the rays of the sum over their crossings of s Q(r),
/// and the same with E[V; beyond r] in place of Q(r) gives the partial mean. A crossing is found on the polynomial
/// through seven nodes. Where that would not be true to the ray, as at a spike or near a tangent, the ray's nodes are
/// counted as weighted points instead, which is noisier but has no bias.
template <int K>
class ray_integral {
    using lanes = deferred<detail::lanes, K>;

    using point_lanes = typename ray_bundle<K>::point_lanes;

public:
    explicit ray_integral(const vector<K>& direction) : u_{direction} { stencils_.fill(ray_bundle<K>::zeros()); }

    void start(double level) {
        level_ = level;
        findings_ = {};
    }

    [[nodiscard]] const ray_findings& findings() const { return findings_; }

    /// `bounds` are the bundle's upper_bounds. The error is the part of the probability that the polynomials' last
    /// term makes, with its sign.
    BUFFERED_CONTOURS_KERNEL tail_integral<K> operator()(const ray_bundle<K>& bundle,
                                                         const std::vector<lanes>& bounds) {
        bundle_ = &bundle;
        total_ = {};
        moments_.fill(lanes::Zero());
        cells_.resize(bundle.rule().nodes);
        candidates_.clear();
        for (std::size_t block = 0; block < bounds.size(); ++block) {
            for (std::uint32_t left = positive_lanes(bounds[block] - level_); left != 0; left &= left - 1)
                candidates_.push_back(block * lane_count + to_size(std::countr_zero(left)));
        }
        // Several rays are projected before any is looked at, so that the waits for memory overlap.
        constexpr std::size_t batch = 16;
        const std::size_t length = bundle.length();
        projections_.resize(batch * length + 1, lanes::Zero());
        for (std::size_t first = 0; first < candidates_.size(); first += batch) {
            const auto rays = std::span{candidates_}.subspan(first, std::min(batch, candidates_.size() - first));
            for (std::size_t k = 0; k < rays.size(); ++k)
                project(bundle.values(rays[k]), {&projections_[k * length], length});
            for (std::size_t k = 0; k < rays.size(); ++k) add(rays[k], projections_[k * length].data());
        }

        solve_crossings();
        for (std::size_t k = 0; k < to_size(K); ++k) total_.above[to_index(k + 1)] += moments_[k].sum();
        return total_;
    }

private:
    void project(const point_lanes* values, std::span<lanes> levels) const {
        for (std::size_t block = 0; block < levels.size(); ++block) {
            levels[block] = [&]<std::size_t... I>(std::index_sequence<I...>) -> lanes {
                return (... + (u_[I] * values[block][I])) - level_;
            }(std::make_index_sequence<to_size(K)>{});
        }
    }

    void add(std::size_t number, const double* levels) {
        const point_lanes* const values = bundle_->values(number);
        weight_ = bundle_->weight(number);
        levels_ = levels;
        if (!find_crossings()) return add_as_points(values);
        if (levels_[0] > 0) add_beyond(values, 0, 1);
        for (const std::size_t cell : cells()) queue_crossing(values, cell);
    }

    [[nodiscard]] std::span<const std::size_t> cells() const { return {cells_.data(), crossings_}; }

    /// Lists the cells, by their first nodes, in which the ray crosses the level. False if it is not smooth there.
    bool find_crossings() {
        const std::size_t nodes = bundle_->rule().nodes;
        findings_.starts_inside |= std::max(levels_[0], levels_[1]) > 0;
        crossings_ = 0;
        bool is_smooth = true;
        for (std::size_t first = 0; first < nodes; first += lane_count) {
            const Eigen::Map<const lanes> here{&levels_[first]};
            const Eigen::Map<const lanes> next{&levels_[first + 1]};
            // The last node starts no cell.
            const std::uint32_t starts = first + lane_count < nodes ? all_lanes : all_lanes >> 1U;
            for (std::uint32_t left = (positive_lanes(here) ^ positive_lanes(next)) & starts; left != 0;
                 left &= left - 1)
                cells_[crossings_++] = first + to_size(std::countr_zero(left));
            const std::uint32_t rises = positive_lanes(next - here);
            const std::uint32_t before =
                rises << 1U | (first > 0 ? std::uint32_t{levels_[first] > levels_[first - 1]} : rises & 1U);
            for (std::uint32_t left = (rises ^ before) & starts; left != 0; left &= left - 1)
                is_smooth &= !is_tangent(first + to_size(std::countr_zero(left)));
        }
        for (const std::size_t cell : cells()) {
            if (!is_rough(cell)) continue;
            is_smooth = false;
            findings_.has_spike |= is_spike(cell) || is_spike(cell + 1);
        }
        return is_smooth;
    }

    /// Whether the level is within one second difference of a turning point.
    [[nodiscard]] bool is_tangent(std::size_t node) const {
        return std::abs(levels_[node]) < std::abs(levels_[node - 1] - 2 * levels_[node] + levels_[node + 1]);
    }

    [[nodiscard]] bool is_rough(std::size_t cell) const {
        // The fifth difference over the largest first. It is 0.2 for a bounded tail, 3 at a right-angled kink, and 10
        // at a spike. A lower limit leaves kinks to the slower panels too, and a higher one lets a spike through.
        constexpr double largest_ratio = 3.2;
        const double* const y = &levels_[std::clamp<std::size_t>(cell, 2, bundle_->rule().nodes - 4) - 2];
        const double fifth = y[5] - y[0] - 5 * (y[4] - y[1]) + 10 * (y[3] - y[2]);
        return std::abs(fifth) >
               largest_ratio * std::max({std::abs(y[1] - y[0]), std::abs(y[3] - y[2]), std::abs(y[5] - y[4])});
    }

    /// The node is in the tail, and stands well off the lines through the two nodes on each side of its neighbours.
    [[nodiscard]] bool is_spike(std::size_t node) const {
        if (node < stencil_reach || node + stencil_reach >= bundle_->rule().nodes || !(levels_[node] > 0)) return false;
        const double* const y = &levels_[node - stencil_reach];
        const double slope = std::max(std::abs(y[1] - y[0]), std::abs(y[6] - y[5]));
        return y[3] - std::max(y[1], y[5]) > 2 * slope;
    }

    [[nodiscard]] static vector<K + 1> point_at(const point_lanes* values, std::size_t node) {
        vector<K + 1> point;
        point[0] = 1;
        for (std::size_t k = 0; k < to_size(K); ++k)
            point[to_index(k + 1)] = values[node / lane_count][k][to_index(node % lane_count)];
        return point;
    }

    // The density only steers the search and scales the error, so straight lines between nodes will do for it.
    EIGEN_DONT_INLINE void add_as_points(const point_lanes* values) {
        const radial_rule& rule = bundle_->rule();
        if (crossings_ == 0) {
            if (levels_[0] > 0) add_beyond(values, 0, 1);
            return;
        }

        for (std::size_t node = 0; node < rule.nodes; ++node) {
            if (levels_[node] > 0) total_.above += weight_ * rule.densities[node] * point_at(values, node);
        }
        for (const std::size_t cell : cells()) {
            const double rise = levels_[cell + 1] - levels_[cell];
            const double fraction = -levels_[cell] / rise;
            total_.at += weight_ * (rule.beyond[cell] - rule.beyond[cell + 1]) / std::abs(rise) *
                         ((1 - fraction) * point_at(values, cell) + fraction * point_at(values, cell + 1));
        }
    }

    void add_beyond(const point_lanes* values, std::size_t node, double sign) {
        const radial_rule& rule = bundle_->rule();
        total_.above[0] += sign * weight_ * rule.beyond[node];
        for (std::size_t block = 0; block < bundle_->length(); ++block) {
            const lanes weights = sign * weight_ * rule.weights[node * bundle_->length() + block];
            for (std::size_t k = 0; k < to_size(K); ++k) moments_[k] += weights * values[block][k];
        }
    }

    /// Adds what lies beyond the nearest node. The piece between that and the crossing waits for a full set of lanes.
    void queue_crossing(const point_lanes* values, std::size_t cell) {
        const std::size_t nearest = cell + std::size_t{std::abs(levels_[cell]) > std::abs(levels_[cell + 1])};
        const std::size_t middle = std::clamp(nearest, stencil_reach, bundle_->rule().nodes - 1 - stencil_reach);
        const double sign = std::copysign(1.0, levels_[cell + 1] - levels_[cell]);
        add_beyond(values, nearest, sign);
        const Eigen::Index lane = queued_++;
        signs_[lane] = sign;
        weights_[lane] = weight_;
        middles_[lane] = static_cast<double>(static_cast<int>(middle));
        starts_[lane] = static_cast<double>(static_cast<int>(cell)) - middles_[lane];
        fractions_[lane] = levels_[cell] / (levels_[cell] - levels_[cell + 1]);
        beyond_nearest_[lane] = bundle_->rule().beyond[nearest];
        const vector<K + 1> point = point_at(values, nearest);
        for (std::size_t k = 0; k < to_size(K); ++k) nearest_[k][lane] = point[to_index(k + 1)];
        const std::size_t first = middle - stencil_reach;
        if (first % lane_count + stencil_size <= lane_count) {
            for (std::size_t k = 0; k < to_size(K); ++k) {
                const double* const from = &values[first / lane_count][k].data()[first % lane_count];
                [&]<std::size_t... J>(std::index_sequence<J...>) {
                    ((stencils_[J][k][lane] = from[J]), ...);
                }(std::make_index_sequence<stencil_size>{});
            }
        } else {
            for (std::size_t j = 0; j < stencil_size; ++j) {
                const vector<K + 1> own = point_at(values, first + j);
                for (std::size_t k = 0; k < to_size(K); ++k) stencils_[j][k][lane] = own[to_index(k + 1)];
            }
        }
        if (queued_ == lane_count) solve_crossings();
    }

    /// The powers of x in the polynomial through Y - c at the nodes -3 to 3.
    [[nodiscard]] std::array<lanes, stencil_size> polynomial() const {
        std::array<lanes, stencil_size> y;
        for (std::size_t j = 0; j < stencil_size; ++j) {
            y[j] = u_[0] * stencils_[j][0];
            for (std::size_t k = 1; k < to_size(K); ++k) y[j] += u_[to_index(k)] * stencils_[j][k];
        }
        const std::array<lanes, 3> odd{y[4] - y[2], y[5] - y[1], y[6] - y[0]};
        const std::array<lanes, 3> even{y[4] + y[2] - 2 * y[3], y[5] + y[1] - 2 * y[3], y[6] + y[0] - 2 * y[3]};
        return {y[3] - level_,
                (45 * odd[0] - 9 * odd[1] + odd[2]) * (1.0 / 60),
                (270 * even[0] - 27 * even[1] + 2 * even[2]) * (1.0 / 360),
                (8 * odd[1] - 13 * odd[0] - odd[2]) * (1.0 / 48),
                (12 * even[1] - 39 * even[0] - even[2]) * (1.0 / 144),
                (5 * odd[0] - 4 * odd[1] + odd[2]) * (1.0 / 240),
                (15 * even[0] - 6 * even[1] + even[2]) * (1.0 / 720)};
    }

    BUFFERED_CONTOURS_KERNEL void solve_crossings() {
        // From the chord's crossing, two of Newton's steps leave less than the interpolation's own error.
        constexpr int newton_steps = 2;
        constexpr double tiny = 1e-300;
        if (queued_ == 0) return;
        const Eigen::Index used = std::exchange(queued_, 0);
        const std::array<lanes, stencil_size> a = polynomial();
        lanes x = starts_ + fractions_;
        lanes inverse_slope;
        for (int count = 0; count < newton_steps; ++count) {
            lanes value = a.back();
            lanes slope = lanes::Zero();
            for (std::size_t j = stencil_size - 1; j-- > 0;) {
                slope = slope * x + value;
                value = value * x + a[j];
            }
            inverse_slope = signs_ / slope.abs().max(tiny);
            x = (x - value * inverse_slope).max(starts_).min(starts_ + 1);
        }
        lanes beyond = beyond_nearest_;
        lanes density = lanes::Zero();
        for (Eigen::Index lane = 0; lane < used; ++lane) {
            const auto [probability, fall] = bundle_->grid().beyond(middles_[lane] + x[lane] + bundle_->rule().shift);
            beyond[lane] = probability;
            density[lane] = fall;
        }
        density *= weights_ * inverse_slope.abs();
        // Between the node and the crossing, V is taken as straight and the density as exponential.
        const lanes piece = signs_ * weights_ * (beyond - beyond_nearest_);
        const lanes at_crossing = piece * (0.5 + (beyond - beyond_nearest_) / (6 * (beyond + beyond_nearest_)));
        const std::array<lanes, stencil_size> weights = stencil_weights(x);
        total_.above[0] += piece.sum();
        total_.at[0] += density.sum();
        total_.error += (density * a.back() * 720 * weights.back()).sum();
        for (std::size_t k = 0; k < to_size(K); ++k) {
            lanes point = weights[0] * stencils_[0][k];
            for (std::size_t j = 1; j < stencil_size; ++j) point += weights[j] * stencils_[j][k];
            moments_[k] += at_crossing * point + (piece - at_crossing) * nearest_[k];
            total_.at[to_index(k + 1)] += (density * point).sum();
        }
    }

    // The crossings that wait, one to a lane. Lanes beyond them keep older ones, which get no weight.
    std::array<point_lanes, stencil_size> stencils_;
    point_lanes nearest_ = ray_bundle<K>::zeros();
    lanes signs_ = lanes::Ones();
    lanes weights_ = lanes::Zero();
    lanes middles_ = lanes::Zero();
    /// Of the cell, from the middle node.
    lanes starts_ = lanes::Zero();
    lanes fractions_ = lanes::Zero();
    lanes beyond_nearest_ = lanes::Ones();
    Eigen::Index queued_ = 0;

    point_lanes moments_;
    vector<K> u_;
    double level_ = 0;
    const ray_bundle<K>* bundle_ = nullptr;
    tail_integral<K> total_;
    ray_findings findings_;
    std::vector<std::size_t> candidates_;
    std::vector<lanes> projections_;
    /// Of the ray in hand: its weight, Y - c at its nodes, and the cells in which that changes sign.
    double weight_ = 0;
    const double* levels_ = nullptr;
    std::vector<std::size_t> cells_;
    std::size_t crossings_ = 0;
};

}  // namespace buffered_contours::detail
