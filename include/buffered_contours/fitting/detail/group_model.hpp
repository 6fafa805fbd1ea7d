#pragma once

#include <buffered_contours/core/time_series.hpp>
#include <buffered_contours/fitting/detail/storm_tail.hpp>
#include <buffered_contours/fitting/detail/tail_matching.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The normal scores that some sea states have in a default fit: the first variable's, and each other's given that.
class state_scores {
public:
    /// A mean, and the deviation on each side of it.
    struct spread {
        double mean = 0;
        double below = 1;
        double above = 1;
    };

    state_scores(const fitted_model& model, const time_series& series) {
        // In each half score of the first variable. So many give a mean to a tenth of a deviation.
        constexpr std::size_t enough = 100;
        constexpr double score_limit = 4;
        const std::vector<double>& edges = model.parts.front().table.rows.front();
        const auto first = series.points.row(to_index(model.parts.front().form.variable));
        std::vector<std::vector<Eigen::Index>> bins(edges.size() + 1);
        for (Eigen::Index k = 0; k < first.size(); ++k)
            bins[to_size(std::ranges::upper_bound(edges, first[k]) - edges.begin())].push_back(k);
        std::vector<double> found;
        for (const std::vector<Eigen::Index>& bin : bins) {
            const std::size_t stride = 1 + bin.size() / enough;
            for (std::size_t k = 0; k < bin.size(); k += stride) {
                for (const fitted_variable& part : model.parts) {
                    const double value = series.points(to_index(part.form.variable), bin[k]);
                    const double limit = part.form.given ? score_limit : last_spline_score;
                    found.push_back(std::clamp(part.table(first[bin[k]]).to_normal(value), -limit, limit));
                }
                found.push_back(static_cast<double>(stride) * series.state_hours.value_or(1));
            }
        }
        const Eigen::Index width = std::ssize(model.parts) + 1;
        scores_ = Eigen::Map<Eigen::ArrayXXd>{found.data(), width, std::ssize(found) / width}.transpose();
    }

    /// Of the variable at this place in the model, where the first has about this score. The first's own is of all.
    [[nodiscard]] spread around(std::size_t place, double score) const {
        // A wider kernel mixes the storms with the body. The standard normal counts as a storm or two.
        constexpr double kernel = 0.4;
        constexpr double borrowed_hours = 48;
        Eigen::ArrayXd hours = scores_.rightCols<1>();
        if (place > 0) hours *= (-0.5 * ((scores_.col(0) - score) / kernel).square()).max(-40).exp();
        const double all = hours.sum() + borrowed_hours;
        const double mean = (hours * scores_.col(to_index(place))).sum() / all;
        const auto deviation = [&](double side) {
            const double squares = (hours * (side * (scores_.col(to_index(place)) - mean)).max(0).square()).sum();
            return std::sqrt((2 * squares + borrowed_hours) / all);
        };
        return {mean, deviation(-1), deviation(1)};
    }

private:
    /// A row for each state that was taken, with the hours that it stands for at its end.
    Eigen::ArrayXXd scores_;
};

/// The model of a month or a sector. Its tails are given. The rest is the whole record's default fit Q(z | x), moved by
/// how the group's own scores differ from the whole's near x:
///     Q_group(z | x) = Q(mean + deviation z | x),   with a deviation for each side.
/// Where the group has few states it so becomes the whole's, and no trend is drawn from its one or two storms.
class group_models {
public:
    group_models(fitted_model whole, const time_series& series) : whole_{std::move(whole)}, scores_{whole_, series} {}

    /// `tails` are in the series' order.
    [[nodiscard]] fitted_model of(const time_series& part, const fitted_storm_tails& tails) const {
        const state_scores own{whole_, part};
        fitted_model found{.name = whole_.name,
                           .variables = whole_.variables,
                           .state_hours = whole_.state_hours,
                           .steepness = whole_.steepness,
                           .storms = whole_.storms,
                           .tails = tails};
        const auto wanted = [&](const fitted_variable& each) -> wanted_levels {
            return [tail = tails[each.form.variable]](double score) {
                return tail->design.states.level(standard_normal::survival(score));
            };
        };
        const fitted_variable& first = whole_.parts.front();
        const quantile_spline of_whole = first.table(0);
        state_scores::spread lower = shift(own, 0, 0);
        lower.mean = std::clamp(of_whole.to_normal(wanted(first)(0)), -last_spline_score / 2, last_spline_score / 2);
        const std::vector<double> at = with_upper_half(moved(of_whole, lower, first.form), wanted(first));
        found.parts.push_back({first.form, {}, {.rows = {at}, .zero_below = first.table.zero_below}});
        for (std::size_t place = 1; place < whole_.parts.size(); ++place) {
            const fitted_variable& each = whole_.parts[place];
            quantile_table table = on_rows(each.table, at);
            for (const double x : at)
                table.rows.push_back(moved(each.table(x), shift(own, place, of_whole.to_normal(x)), each.form));
            if (is_wave_period(whole_.variables[each.form.variable])) {
                lengthen_swells(table, quantile_spline{{at}}, wanted(each));
                found.tails[each.form.variable] = nullptr;
            } else {
                match_upper_half(table, quantile_spline{{at}}, wanted(each));
            }
            found.parts.push_back({each.form, {}, std::move(table)});
        }
        return found;
    }

private:
    [[nodiscard]] state_scores::spread shift(const state_scores& own, std::size_t place, double score) const {
        const state_scores::spread group = own.around(place, score);
        const state_scores::spread all = scores_.around(place, score);
        return {group.mean - all.mean, group.below / all.below, group.above / all.above};
    }

    /// Three deviations out, the scores go on at the whole's pace, since the group's states say nothing there.
    static std::vector<double> moved(const quantile_spline& given, const state_scores::spread& by,
                                     const variable_form& form) {
        const quantile_spline whole{{given.parameters().values}};
        constexpr double seen = 3;
        std::vector<double> quantiles(whole.parameters().values.size());
        for (std::size_t k = 0; k < quantiles.size(); ++k) {
            const double score = score_of_value(k, quantiles.size());
            const double to =
                by.mean + score + ((score < 0 ? by.below : by.above) - 1) * std::clamp(score, -seen, seen);
            quantiles[k] = whole.from_normal(std::max(to, -last_spline_score));
        }
        return control_values(quantiles, (whole.from_normal(2) - whole.from_normal(-2)) / 4, form.starts_at_zero);
    }

    /// The table's links at other values of x, with no rows yet.
    static quantile_table on_rows(const quantile_table& table, const std::vector<double>& at) {
        const auto taken = [&](std::vector<double>& values) {
            std::vector<double> found(values.empty() ? 0 : at.size());
            for (std::size_t k = 0; k < found.size(); ++k) found[k] = between_points{table.at, at[k]}.of(values);
            values = std::move(found);
        };
        quantile_table found{at, {}, table.given, table.links, table.score_sd, table.zero_below};
        for (score_link& each : found.links) taken(each.weights);
        taken(found.score_sd);
        return found;
    }

    /// A group's share of the longest periods is swell, which must not change the periods of its storms.
    static void lengthen_swells(quantile_table& table, const quantile_spline& given, const wanted_levels& wanted) {
        constexpr double storms_from = 2;
        quantile_table matched = table;
        match_upper_half(matched, given, wanted);
        for (std::size_t j = 0; j < table.rows.size(); ++j) {
            const double calm = std::clamp(storms_from - score_of_value(j, table.rows.size()), 0.0, 1.0);
            for (std::size_t k = 0; k < table.rows[j].size(); ++k)
                table.rows[j][k] += calm * std::max(matched.rows[j][k] - table.rows[j][k], 0.0);
        }
    }

    fitted_model whole_;
    state_scores scores_;
};

}  // namespace buffered_contours::detail
