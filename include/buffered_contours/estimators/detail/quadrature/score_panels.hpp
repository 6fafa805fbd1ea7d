#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/estimators/detail/quadrature/panel_rule.hpp>
#include <buffered_contours/estimators/detail/quadrature/tail_integral.hpp>

#include <algorithm>
#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace buffered_contours::detail {

/// One variable at the nodes of an interval of its normal score, and the later variables given it. None of this
/// depends on the direction, so it is worked out once.
template <NodeRow Rest>
struct score_panel {
    double from;
    double to;
    double largest_density;
    lanes values;
    /// The normal density times half the panel's width.
    lanes densities;
    Rest rest;
    /// Set once, under the guard, to the panels in `own_halves`.
    mutable std::array<std::atomic<const score_panel*>, 2> halves{};
    mutable std::array<std::unique_ptr<const score_panel>, 2> own_halves{};
    mutable std::mutex halves_guard{};
};

/// Panels that cover a variable's normal score, and their halves on demand, from any thread.
template <NodeRow Rest>
class score_panels {
public:
    using panel = score_panel<Rest>;
    using value_map = std::function<double(double score)>;
    using rest_map = std::function<typename Rest::node(double value, const integral_setting&)>;

    score_panels(value_map value, rest_map rest, const integral_setting& setting)
        : value_{std::move(value)}, rest_{std::move(rest)}, setting_{setting} {
        cover(-1);
        cover(1);
        // The panels that went looking for a mean are of no use without one, and may have overflowed.
        std::erase_if(base_, [&](const auto& each) {
            return !has_mean_ && std::max(each->from, -each->to) > setting_.negligible_score - score_rounding;
        });
    }

    [[nodiscard]] const std::vector<std::unique_ptr<const panel>>& base() const { return base_; }
    [[nodiscard]] const integral_setting& setting() const { return setting_; }
    [[nodiscard]] bool has_mean() const { return has_mean_; }
    [[nodiscard]] double value(double score) const { return value_(score); }

    [[nodiscard]] std::unique_ptr<const panel> make(double from, double to) const {
        // Where this variable's density is low, the later ones may drop more. The cap keeps their range about three
        // scores to each side.
        constexpr double largest_negligible = 1e-3;
        const double largest_density = standard_normal::pdf(std::clamp(0.0, from, to));
        integral_setting inner = setting_;
        inner.negligible = std::min(largest_negligible, setting_.negligible / largest_density);
        inner.negligible_score = standard_normal::upper_quantile(inner.negligible);
        inner.scales = setting_.scales.subspan(1);
        const lanes scores = (from + to) / 2 + (to - from) / 2 * panel_rule::get().nodes;
        lanes values;
        std::vector<typename Rest::node> nodes;
        nodes.reserve(panel_rule::size);
        for (Eigen::Index k = 0; k < panel_rule::size; ++k) {
            values[k] = value_(scores[k]);
            nodes.push_back(rest_at(scores[k], values[k], inner));
        }
        values[panel_rule::size] = values[panel_rule::last];
        // NOLINTNEXTLINE(modernize-make-unique): an aggregate that cannot move
        return std::unique_ptr<const panel>{new panel{from, to, largest_density, values,
                                                      normal_density(scores) * ((to - from) / 2),
                                                      Rest{std::move(nodes), inner}}};
    }

    /// A half that is too narrow to keep is left in `scratch`.
    [[nodiscard]] const panel& half(const panel& whole, std::size_t side, std::unique_ptr<const panel>& scratch) const {
        if (const panel* const known = whole.halves[side].load()) return *known;
        const double middle = (whole.from + whole.to) / 2;
        const auto build = [&] { return side == 0 ? make(whole.from, middle) : make(middle, whole.to); };
        if (whole.to - whole.from <= narrowest_kept) return *(scratch = build());
        const std::scoped_lock lock{whole.halves_guard};
        if (!whole.own_halves[side]) whole.own_halves[side] = build();
        whole.halves[side] = whole.own_halves[side].get();
        return *whole.own_halves[side];
    }

private:
    // Narrower panels serve one direction each, and keeping them would let memory grow with the directions. A panel
    // over two later variables is far larger, so fewer are kept.
    static constexpr double narrowest_kept = Rest::count == 1 ? 1.0 / 128 : 1.0 / 8;

    // The panels' ends are multiples of a quotient, so the last may miss the negligible score by rounding.
    static constexpr double score_rounding = 1e-9;

    /// A panel ends at the top of each spike, since the rule looks at its ends. The scores count outward on this side.
    [[nodiscard]] std::vector<double> panel_ends(double side, double start, double end) const {
        // They find a score to 1e-6, and a panel is never narrower than the second.
        constexpr int halvings = 22;
        constexpr double least_width = 1e-4;
        std::vector<double> ends;
        for (const double spike : setting_.scales.front().spikes) {
            const auto is_before = [&](double score) { return side * value_(side * score) < side * spike; };
            if (!is_before(start + least_width) || is_before(end - least_width)) continue;
            const double low = last_inside(is_before, start, end, halvings);
            if (std::ranges::none_of(ends, [&](double other) { return std::abs(other - low) < least_width; }))
                ends.push_back(low);
        }
        std::ranges::sort(ends);
        ends.push_back(end);
        return ends;
    }

    /// The rule converges slowly across a spline's knot, so halving must lead to panels that end at the knots.
    [[nodiscard]] double widest_panel() const {
        const double spacing = setting_.scales.front().knot_spacing;
        if (spacing > 0) return std::ldexp(spacing, std::ilogb(setting_.widest_panel / spacing));
        return setting_.negligible_score / std::ceil(setting_.negligible_score / setting_.widest_panel);
    }

    // Goes outward until neither the probability nor the means have anything left.
    void cover(double side) {
        // What lies beyond may shift the means by this many widths times the negligible probability. A larger allowance
        // needs a narrower range, and adds to the means' error.
        constexpr double allowed_widths = 8;
        const double base_width = widest_panel();
        for (int index = 1;; ++index) {
            const double start = (index - 1) * base_width;
            const double end = std::min(index * base_width, largest_score + 1);
            double from = start;
            for (const double to : panel_ends(side, start, end)) {
                base_.push_back(side < 0 ? make(-to, -from) : make(from, to));
                from = to;
            }
            const panel& added = *base_.back();
            const Eigen::Index outer = side < 0 ? 0 : panel_rule::last;
            vector<Rest::count + 1> point;
            point << added.values[outer], added.rest.mean(outer);
            double size = 0;
            for (Eigen::Index k = 0; k < point.size(); ++k) {
                size += std::abs(point[k] - setting_.scales[to_size(k)].centre) / setting_.scales[to_size(k)].width;
            }
            const bool converged = standard_normal::survival(end) * size < allowed_widths * setting_.negligible;
            if (!added.rest.has_mean() || !std::isfinite(size) || (!converged && end >= largest_score)) {
                has_mean_ = false;
            }
            if (end > setting_.negligible_score - score_rounding && (converged || !has_mean_)) return;
        }
    }

    // Where the model is invalid and that is tolerated, the last valid conditional stands in.
    [[nodiscard]] typename Rest::node rest_at(double score, double value, integral_setting inner) const {
        // In normal scores. A shorter step finds a nearer conditional, after more tries.
        constexpr double step = 1.0 / 16;
        inner.valid_radius_squared -= score * score;
        for (auto steps = static_cast<int>(std::abs(score) / step);; --steps) {
            try {
                return rest_(value, inner);
            } catch (const parameter_error&) {
                if (inner.valid_radius_squared > 0 || steps < 0) throw;
                value = value_(std::copysign(steps * step, score));
            }
        }
    }

    value_map value_;
    rest_map rest_;
    integral_setting setting_;
    std::vector<std::unique_ptr<const panel>> base_;
    bool has_mean_ = true;
};

}  // namespace buffered_contours::detail
