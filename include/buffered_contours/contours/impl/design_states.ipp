#pragma once

#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/contours/detail/sea_outline.hpp>
#include <buffered_contours/core/detail/units.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

BUFFERED_CONTOURS_INLINE std::array<Eigen::Index, 2> height_and_period(const std::vector<variable_label>& variables) {
    const std::vector<std::size_t> order = detail::height_first(variables);
    const auto period = std::find_if(order.begin() + 1, order.end() - 1,
                                     [&](std::size_t k) { return detail::is_wave_period(variables[k]); });
    return {detail::to_index(order.front()), detail::to_index(*period)};
}

BUFFERED_CONTOURS_INLINE std::optional<double> height_unit_for_steepness(const std::vector<variable_label>& variables) {
    if (variables.size() < 2) return std::nullopt;
    const auto [height, period] = height_and_period(variables);
    if (!is_wave_height(variables[to_size(height)]) || !is_wave_period(variables[to_size(period)]) ||
        conversion_factor(variables[to_size(period)], {"", "s"}) != 1)
        return std::nullopt;
    return conversion_factor(variables[to_size(height)], {"", "m"});
}

BUFFERED_CONTOURS_INLINE steepness_limit in_units_of(const steepness_limit& limit,
                                                     const std::vector<variable_label>& variables) {
    const auto [first, second] = height_and_period(variables);
    const variable_label& height = variables[to_size(first)];
    const variable_label& period = variables[to_size(second)];
    // A mean period is shorter than Tp, so Tp's limit would cut off real storms. Tz's limit would cut nothing from Tp.
    const bool is_mean =
        quantity_of(period) == quantity::zero_crossing_period ||
        (quantity_of(period) == quantity::other_period && !is_among(bare_name(period), "t period waveperiod"));
    if ((is_mean && limit.name() == steepness_limit::dnv_tp().name()) ||
        (quantity_of(period) == quantity::peak_period && limit.name() == steepness_limit::dnv_tz().name()))
        throw std::invalid_argument{text(limit.name(), " does not suit the period \"", period.name, "\"")};
    const auto metres = conversion_factor(height, {"", "m"});
    if (metres && conversion_factor(period, {"", "s"}) == 1 && !is_wind_speed(height) && !is_wind_speed(period))
        return has_unit(height) ? limit.with_height_unit(*metres) : limit;
    throw std::invalid_argument{
        text("a steepness limit needs a wave height in metres, feet or the like and a period in "
             "seconds, but the variables are \"",
             height.heading(), "\" and \"", period.heading(), "\"")};
}

class design_builder {
public:
    design_builder(const std::vector<variable_label>& variables, const design_state_options& options)
        : variables_{&variables}, options_{&options}, axes_{height_and_period(variables)} {
        for (const double each : options.periods) check_finite("design_states", "a period", each);
        for (const double each : options.heights) check_finite("design_states", "a height", each);
        if (options.steepness) steepness_ = in_units_of(*options.steepness, variables);
    }

    [[nodiscard]] const std::array<Eigen::Index, 2>& axes() const { return axes_; }

    /// `peaks` has a point for each variable.
    design_table build(std::vector<sea_outline> pieces, const std::vector<Eigen::VectorXd>& peaks) && {
        if (steepness_) cut(pieces, *steepness_);
        for (std::size_t k = 0; k < peaks.size(); ++k) add_peak(k, peaks[k], corners_of(pieces));
        const sea_outline& outline = *std::ranges::max_element(pieces, {}, [](const sea_outline& each) {
            return std::ranges::max(each.corners(), {}, &outline_point::height).height;
        });
        std::size_t number = 0;
        for (const outline_point& each : outline.along_top(options_->severe_points))
            add(text("severe side ", ++number), each);
        constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
        for (const double period : options_->periods) {
            const auto found = sea_outline::crossings(pieces, &outline_point::period, period);
            add(text("at ", period_name(), " = ", period), found ? found->back() : outline_point{period, unknown});
        }
        for (const double height : options_->heights) {
            const auto found = sea_outline::crossings(pieces, &outline_point::height, height);
            for (const std::size_t end : {0U, 1U}) {
                add(text(end == 0 ? "low " : "high ", period_name(), " at ", height_name(), " = ", height),
                    found ? (*found)[end] : outline_point{unknown, height});
            }
        }
        return std::move(table_);
    }

private:
    [[nodiscard]] const variable_label& label(std::size_t axis) const { return (*variables_)[to_size(axes_[axis])]; }
    [[nodiscard]] std::string height_name() const { return symbols_of(*variables_)[to_size(axes_[0])]; }
    [[nodiscard]] std::string period_name() const { return symbols_of(*variables_)[to_size(axes_[1])]; }

    [[nodiscard]] std::string height_unit() const {
        return std::string{unit_of(label(0)) != nullptr ? unit_of(label(0))->symbol : "m"};
    }

    static std::vector<outline_point> corners_of(const std::vector<sea_outline>& pieces) {
        std::vector<outline_point> all;
        for (const sea_outline& each : pieces) all.insert(all.end(), each.corners().begin(), each.corners().end());
        return all;
    }

    void cut(std::vector<sea_outline>& pieces, const steepness_limit& limit) {
        for (sea_outline& each : pieces) each = each.limited_by(limit);
        std::erase_if(pieces, [](const sea_outline& each) { return each.corners().size() < 3; });
        if (pieces.empty()) throw std::domain_error{text("all of the contour is beyond ", limit.name())};
        std::vector<outline_point> on_limit;
        std::ranges::copy_if(corners_of(pieces), std::back_inserter(on_limit), &outline_point::is_limited);
        table_.note = limit.name() + " does not cut the contour";
        if (on_limit.empty()) return;
        const auto [first, last] = std::ranges::minmax(on_limit, {}, &outline_point::period);
        table_.note = text(limit.name(), " cuts the contour between ", period_name(), " = ", digits{first.period, 3},
                           " s (", height_name(), " = ", digits{first.height, 3}, " ", height_unit(), ") and ",
                           digits{last.period, 3}, " s (", digits{last.height, 3}, " ", height_unit(), ")");
    }

    void add(std::string name, const outline_point& at) {
        Eigen::VectorXd point =
            Eigen::VectorXd::Constant(std::ssize(*variables_), std::numeric_limits<double>::quiet_NaN());
        point[axes_[0]] = at.height;
        point[axes_[1]] = at.period;
        const bool is_missing = std::isnan(at.height + at.period);
        table_.states.push_back({std::move(name), point,
                                 is_missing ? "outside the contour" : (at.is_limited ? "on the steepness limit" : "")});
    }

    void add_peak(std::size_t variable, const Eigen::VectorXd& peak, const std::vector<outline_point>& corners) {
        const std::string name = "peak " + symbols_of(*variables_)[variable];
        const bool is_too_steep = steepness_ && peak[axes_[0]] > steepness_->height(peak[axes_[1]]);
        const bool is_height = to_index(variable) == axes_[0];
        if (is_too_steep && !steepness_->keeps_peak() && (is_height || to_index(variable) == axes_[1]))
            return add(name,
                       std::ranges::max(corners, {}, is_height ? &outline_point::height : &outline_point::period));
        table_.states.push_back({name, within_steepness(options_->steepness, *variables_)(peak),
                                 is_too_steep ? "its period is lengthened to the steepness limit" : ""});
    }

    const std::vector<variable_label>* variables_;
    const design_state_options* options_;
    std::array<Eigen::Index, 2> axes_;
    std::optional<steepness_limit> steepness_;
    design_table table_;
};

template <int N>
design_table design_table_of(const any_contour<N>& contour, const std::vector<variable_label>& variables,
                             const design_state_options& options) {
    check_labels("design_states", variables, contour.dimension());
    if (is_open_curve(contour.kind())) return {.note = "an open curve has no design sea states"};
    design_builder builder{variables, options};
    const auto [height, period] = builder.axes();
    std::vector<sea_outline> outlines;
    for (const polygon& piece : projected_outlines(contour, period, height)) {
        std::vector<outline_point> corners;
        for (const vector<2>& each : piece) corners.push_back({each[0], each[1]});
        outlines.emplace_back(std::move(corners));
    }
    std::vector<Eigen::VectorXd> peaks;
    peaks.reserve(to_size(contour.dimension()));
    for (Eigen::Index k = 0; k < contour.dimension(); ++k) peaks.push_back(peak_state(contour, k));
    return std::move(builder).build(std::move(outlines), peaks);
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE std::function<Eigen::VectorXd(Eigen::VectorXd)> within_steepness(
    const std::optional<steepness_limit>& limit, const std::vector<variable_label>& variables) {
    if (!limit) return [](Eigen::VectorXd state) { return state; };
    return [own = detail::in_units_of(*limit, variables),
            axes = detail::height_and_period(variables)](Eigen::VectorXd state) {
        state[axes[1]] = std::max(state[axes[1]], own.period(state[axes[0]]));
        return state;
    };
}

BUFFERED_CONTOURS_INLINE steepness_limit dnv_steepness(const std::vector<variable_label>& variables) {
    if (variables.size() < 2)
        detail::reject("dnv_steepness", "the number of variables", static_cast<double>(variables.size()), "at least 2");
    const variable_label& period = variables[detail::to_size(detail::height_and_period(variables)[1])];
    if (quantity_of(period) == quantity::zero_crossing_period) return steepness_limit::dnv_tz();
    if (quantity_of(period) == quantity::peak_period) return steepness_limit::dnv_tp();
    throw std::invalid_argument{detail::text("the name \"", period.name, "\" does not say which period it is")};
}

}  // namespace buffered_contours
