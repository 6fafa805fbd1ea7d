#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/fitting/detail/group_shares.hpp>
#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <string>
#include <vector>

namespace buffered_contours::detail {

/// Five degrees each, which is finer than a direction is known.
inline constexpr std::size_t bins_in_circle = 72;

inline void check_groups(const time_series& series, const std::optional<group_options>& options) {
    const auto require = [](bool holds, const std::string& message) {
        if (!holds) throw option_error{"groups", message};
    };
    if (!options) return;
    require(!series.scatter, "a scatter table has no single sea states to sort into months or sectors");
    require(!series.times.empty() || (options->sectors > 0 && !options->months),
            "months need the times of the sea states, and there are none");
    if (options->sectors == 0) return;
    require(options->sectors >= 2 && options->sectors <= bins_in_circle,
            text("the number of sectors is ", options->sectors, ", but must be from 2 to ", bins_in_circle));
    if (!series.directions)
        throw option_error{"groups", "sectors need a direction for each sea state, and there are none"};
    require(!std::ranges::all_of(series.directions->degrees, [](double each) { return std::isnan(each); }),
            text("no sea state has a direction in \"", series.directions->name, "\""));
}

/// The months of a record, or its sectors.
class record_groups {
public:
    /// With their labels, shares and states.
    std::vector<study_group> groups;
    circular_groups circle;

    /// No sectors means months. The series has passed check_groups, and must outlive it.
    record_groups(const time_series& series, std::size_t sectors) : series_{&series} {
        sectors == 0 ? sort_into_months() : sort_into_sectors(sectors);
        const Eigen::Index count = std::ssize(groups);
        circle.shares.resize(count);
        circle.lenders = Eigen::MatrixXd::Zero(count, count);
        // A sector with no state has as much as half of one would give.
        for (Eigen::Index g = 0; g < count; ++g)
            circle.shares[g] = std::max(groups[to_size(g)].share, 0.5 / static_cast<double>(series.points.cols()));
        for (Eigen::Index g = 0; g < count; ++g) {
            const std::vector<std::size_t> near = neighbours(to_size(g));
            for (const std::size_t each : near)
                circle.lenders(to_index(each), g) = static_cast<double>(groups[each].states.size());
            const double own = std::min(ampleness({to_size(g)}), 1.0);
            circle.lenders.col(g) *= (1 - own) / circle.lenders.col(g).sum();
            circle.lenders(g, g) += own;
        }
    }

    /// The group's own sea states and, until they are ample, its neighbours'.
    [[nodiscard]] time_series states_near(std::size_t group) const {
        const std::vector<std::size_t> states = states_of(neighbours(group));
        time_series part{.variables = series_->variables,
                         .points = series_->points(Eigen::all, states),
                         .state_hours = series_->state_hours};
        for (std::size_t k = 0; k < states.size() && !series_->times.empty(); ++k)
            part.times.push_back(series_->times[states[k]]);
        return part;
    }

private:
    /// A month's share is its part of the year, which gaps in the record do not change.
    void sort_into_months() {
        using namespace std::chrono;
        constexpr auto lengths =
            std::to_array({31.0, 28.25, 31.0, 30.0, 31.0, 30.0, 31.0, 31.0, 30.0, 31.0, 30.0, 31.0});
        for (std::size_t k = 0; k < lengths.size(); ++k)
            groups.push_back({grouping::months, month_names.at(k), 24 * lengths.at(k) / hours_per_year});
        circle = {.are_months = true, .bins_in_group = bins_in_circle / lengths.size()};
        for (const sys_seconds each : series_->times) {
            const year_month_day date{floor<days>(each)};
            const std::size_t month = unsigned{date.month()} - 1;
            const double part = (unsigned{date.day()} - 1) / std::ceil(lengths.at(month));
            add_state(static_cast<std::size_t>((static_cast<double>(month) + part) *
                                               static_cast<double>(circle.bins_in_group)));
        }
    }

    /// A direction on the border of two sectors is in the later one.
    void sort_into_sectors(std::size_t count) {
        const double width = 360 / static_cast<double>(count);
        for (std::size_t k = 0; k < count; ++k)
            groups.push_back({grouping::sectors, text(digits{width * static_cast<double>(k), 4}, "°")});
        circle.bins_in_group = (bins_in_circle - 1) / count + 1;
        double known = 0;
        for (const double degrees :
             series_->directions.value().degrees) {  // NOLINT(bugprone-unchecked-optional-access)
            if (std::isnan(degrees)) {
                circle.bins.push_back(-1);
                continue;
            }
            if (!(degrees >= -180 && degrees <= 360))
                reject("sectors", "a direction", degrees, "from 0 to 360, or from -180 to 180");
            const double place = ((degrees + 360) / width + 0.5) * static_cast<double>(circle.bins_in_group);
            add_state(static_cast<std::size_t>(place) % (count * circle.bins_in_group));
            ++known;
        }
        for (study_group& each : groups) each.share = static_cast<double>(each.states.size()) / known;
    }

    void add_state(std::size_t bin) {
        groups.at(bin / circle.bins_in_group).states.push_back(circle.bins.size());
        circle.bins.push_back(static_cast<int>(bin));
    }

    [[nodiscard]] std::vector<std::size_t> states_of(const std::vector<std::size_t>& some) const {
        std::vector<std::size_t> all;
        for (const std::size_t each : some)
            all.insert(all.end(), groups[each].states.begin(), groups[each].states.end());
        if (some.size() > 1) std::ranges::sort(all);
        return all;
    }

    /// From one on, these groups have enough states to show how their variables go together.
    [[nodiscard]] double ampleness(const std::vector<std::size_t>& some) const {
        // A month of one year has them, at three hours apart. Fewer days are a few storms only.
        constexpr double ample_states = 200;
        constexpr double ample_days = 20;
        const std::vector<std::size_t> states = states_of(some);
        double days = series_->times.empty() ? infinity : 1;
        const auto day_of = [&](std::size_t k) {
            return std::chrono::floor<std::chrono::days>(series_->times[states[k]]);
        };
        for (std::size_t k = 1; k < states.size() && !series_->times.empty(); ++k)
            days += day_of(k) != day_of(k - 1) ? 1 : 0;
        return std::min(static_cast<double>(states.size()) / ample_states, days / ample_days);
    }

    /// With the group itself, and as many on each side.
    [[nodiscard]] std::vector<std::size_t> neighbours(std::size_t group) const {
        std::vector<std::size_t> near{group};
        for (std::size_t step = 1; near.size() < groups.size() && ampleness(near) < 1; ++step) {
            near.push_back((group + step) % groups.size());
            if (near.size() < groups.size()) near.push_back((group + groups.size() - step) % groups.size());
        }
        return near;
    }

    const time_series* series_;
};

/// The months, and then the sectors.
inline std::vector<record_groups> groups_of(const time_series& series, const std::optional<group_options>& options) {
    std::vector<record_groups> all;
    if (options && (options->months || options->sectors == 0)) all.emplace_back(series, 0);
    if (options && options->sectors > 0) all.emplace_back(series, options->sectors);
    return all;
}

/// What is known of the directions. States that lack one may be the storms, in which a buoy's compass fails.
inline std::vector<diagnostic> direction_diagnostics(const time_series& series, const compass_directions& directions,
                                                     Eigen::Index height) {
    std::vector<diagnostic> found{
        note(codes::direction_sense,
             directions.sense == direction_sense::unknown
                 ? text("the file does not say whether \"", directions.name,
                        "\" is where the waves or the wind come from, or where they go to; the sectors mean the same "
                        "as it does")
                 : text("the sectors are of \"", directions.name, "\", the direction that the waves or the wind ",
                        directions.sense == direction_sense::from ? "come from" : "go to"))};
    std::size_t missing = 0;
    std::array<double, 2> highest{-infinity, -infinity};
    for (std::size_t k = 0; k < directions.degrees.size(); ++k) {
        const std::size_t is_missing = std::isnan(directions.degrees[k]) ? 1 : 0;
        missing += is_missing;
        highest.at(is_missing) = std::max(highest.at(is_missing), series.points(height, to_index(k)));
    }
    if (missing == 0) return found;
    // One part in so many. With fewer lost, no group's share moves by more than its own chance error.
    constexpr std::size_t notable = 10;
    const bool has_highest = highest[1] > highest[0];
    found.push_back((has_highest || notable * missing > directions.degrees.size() ? warning : note)(
        codes::directions_missing,
        text(missing, " of ", directions.degrees.size(), " sea states have no direction, and are in no sector",
             has_highest ? text("; the highest ", series.variables[to_size(height)].name, ", ", highest[1],
                                ", is among them, so the sectors share the highest waves as they do lower ones")
                         : "")));
    return found;
}

}  // namespace buffered_contours::detail
