#pragma once

#include <buffered_contours/estimators/detail/last_variable.hpp>
#include <buffered_contours/estimators/detail/panel_rule.hpp>

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace buffered_contours::detail {

/// One variable at the nodes of an interval of its normal score, and the later variables given it. None of this
/// depends on the direction, so it is worked out once.
template <NestedVariables Rest>
struct score_panel {
    double from = 0;
    double to = 0;
    double largest_density = 0;
    panel_rule::values values{};
    /// The normal density times half the panel's width.
    panel_rule::values densities{};
    std::vector<Rest> rest{};

    mutable std::mutex halves_guard{};
    mutable std::array<std::shared_ptr<const score_panel>, 2> halves{};
};

/// Panels that cover a variable's normal score, and their halves on demand, from any thread.
template <NestedVariables Rest>
class score_panels {
public:
    using panel = score_panel<Rest>;
    using value_map = std::function<double(double score)>;
    using rest_map = std::function<Rest(double value, const integral_setting&)>;

    score_panels(value_map value, rest_map rest, const integral_setting& setting)
        : value_{std::move(value)}, rest_{std::move(rest)}, setting_{setting} {
        cover(-1);
        cover(1);
        // The panels that went looking for a mean are of no use without one, and may have overflowed.
        std::erase_if(base_, [&](const auto& each) {
            return !has_mean_ && std::max(each->from, -each->to) > setting_.negligible_score - 1e-9;
        });
    }

    [[nodiscard]] const std::vector<std::shared_ptr<const panel>>& base() const { return base_; }
    [[nodiscard]] const integral_setting& setting() const { return setting_; }
    [[nodiscard]] bool has_mean() const { return has_mean_; }
    [[nodiscard]] double value(double score) const { return value_(score); }

    [[nodiscard]] std::shared_ptr<const panel> make(double from, double to) const {
        auto made = std::make_shared<panel>();
        made->from = from;
        made->to = to;
        made->largest_density = standard_normal::pdf(std::clamp(0.0, from, to));
        integral_setting inner = setting_;
        inner.negligible = std::min(1e-3, setting_.negligible / made->largest_density);
        inner.negligible_score = standard_normal::upper_quantile(inner.negligible);
        inner.scales = setting_.scales.subspan(1);
        made->rest.reserve(panel_rule::size);
        for (std::size_t k = 0; k < panel_rule::size; ++k) {
            const double score = (from + to) / 2 + (to - from) / 2 * panel_rule::get().nodes[k];
            made->values[k] = value_(score);
            made->densities[k] = standard_normal::pdf(score) * (to - from) / 2;
            made->rest.push_back(rest_at(score, made->values[k], inner));
        }
        return made;
    }

    [[nodiscard]] std::shared_ptr<const panel> half(const panel& whole, std::size_t side) const {
        const double middle = (whole.from + whole.to) / 2;
        const auto build = [&] { return side == 0 ? make(whole.from, middle) : make(middle, whole.to); };
        if (whole.to - whole.from <= narrowest_kept) return build();
        const std::scoped_lock lock{whole.halves_guard};
        if (!whole.halves[side]) whole.halves[side] = build();
        return whole.halves[side];
    }

private:
    // Narrower panels serve one direction each, and keeping them would let memory grow with the directions.
    static constexpr double narrowest_kept = Rest::count == 1 ? 1.0 / 32 : 1.0 / 8;

    // Goes outward until neither the probability nor the means have anything left.
    void cover(double side) {
        const double base_width =
            setting_.negligible_score / std::ceil(setting_.negligible_score / setting_.widest_panel);
        for (int index = 1;; ++index) {
            const double start = (index - 1) * base_width;
            const double end = std::min(index * base_width, largest_score + 1);
            base_.push_back(side < 0 ? make(-end, -start) : make(start, end));
            const panel& added = *base_.back();
            const std::size_t outer = side < 0 ? 0 : panel_rule::last;
            vector<Rest::count + 1> point;
            point << added.values[outer], added.rest[outer].mean();
            double size = 0;
            for (Eigen::Index k = 0; k < point.size(); ++k) {
                size += std::abs(point[k] - setting_.scales[to_size(k)].centre) / setting_.scales[to_size(k)].width;
            }
            const bool settled = standard_normal::survival(end) * size < 8 * setting_.negligible;
            if (!std::ranges::all_of(added.rest, &Rest::has_mean) || !std::isfinite(size) ||
                (!settled && end >= largest_score)) {
                has_mean_ = false;
            }
            if (end > setting_.negligible_score - 1e-9 && (settled || !has_mean_)) return;
        }
    }

    // Where the model is invalid and that is tolerated, the last valid conditional stands in.
    [[nodiscard]] Rest rest_at(double score, double value, integral_setting inner) const {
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
    std::vector<std::shared_ptr<const panel>> base_;
    bool has_mean_ = true;
};

}  // namespace buffered_contours::detail
