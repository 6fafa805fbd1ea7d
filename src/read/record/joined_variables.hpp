#pragma once

#include <algorithm>
#include <chrono>
#include <ranges>
#include <span>
#include <string>
#include <vector>

#include "read/record/record_part.hpp"

// Files that each hold some of a record's variables.
namespace buffered_contours::detail {

/// Gives each file the place of each of its variables among all of them, and returns how many those are. A wave height
/// comes first and a period second.
inline std::size_t place_variables(std::span<record_part> parts) {
    std::vector<variable_label> all;
    const auto place_of = [&](const variable_label& label) {
        return to_size(
            std::ranges::find_if(all, [&](const variable_label& each) { return are_synonyms(each, label); }) -
            all.begin());
    };
    for (const auto is_next : {is_wave_height, is_wave_period, +[](const variable_label&) { return true; }}) {
        for (const record_part& part : parts) {
            for (const variable_label& each : part.rows.variables) {
                if (is_next(each) && place_of(each) == all.size()) all.push_back(each);
            }
        }
    }
    for (record_part& part : parts) {
        for (const variable_label& each : part.rows.variables) part.places.push_back(place_of(each));
    }
    return all.size();
}

/// Instruments at one site report minutes apart, so a time moves to one of the first variable's that is within half a
/// step, unless another row of its file is nearer to that.
inline void align_times(std::span<record_part> parts) {
    const auto usable_times = [](const record_part& part, std::vector<std::chrono::sys_seconds>& to) {
        for (const std::size_t row : part.rows.whole_rows()) to.push_back(part.rows.times[row]);
    };
    std::vector<std::chrono::sys_seconds> leading;
    for (const record_part& part : parts) {
        if (std::ranges::count(part.places, 0) > 0) usable_times(part, leading);
    }
    std::ranges::sort(leading);
    leading.erase(std::ranges::unique(leading).begin(), leading.end());
    const auto nearest = [](const std::vector<std::chrono::sys_seconds>& rising, std::chrono::sys_seconds time) {
        const auto next = std::ranges::lower_bound(rising, time);
        return next != rising.end() && (next == rising.begin() || *next - time < time - next[-1]) ? *next : next[-1];
    };
    const std::optional<std::chrono::seconds> step = usual_step(leading);
    for (record_part& part : parts) {
        if (!step || std::ranges::count(part.places, 0) > 0) continue;
        std::vector<std::chrono::sys_seconds> own;
        usable_times(part, own);
        std::ranges::sort(own);
        for (const std::size_t row : part.rows.whole_rows()) {
            std::chrono::sys_seconds& time = part.rows.times[row];
            const std::chrono::sys_seconds partner = nearest(leading, time);
            const auto distance = std::chrono::abs(partner - time);
            // Of two that are as near, the later row goes with the earlier time.
            if (2 * distance <= *step && std::chrono::abs(nearest(own, partner) - partner) == distance) time = partner;
        }
    }
}

/// If the files hold different variables, gives each an empty column for those that it lacks. Throws input_error if
/// two files share only some of theirs, which more likely shows a wrong heading, or if there are no times to join on.
inline void widen_to_all_variables(std::span<record_part> parts, const record_options& options, row_ledger& ledger) {
    const auto width = [](const record_part& each) { return each.rows.variables.size(); };
    const auto is_named_series = [](const record_part& each) { return each.has_header && each.has_times; };
    std::size_t count = options.columns.size();
    if (count == 0 && std::ranges::min(parts | std::views::transform(width)) == 1 &&
        std::ranges::all_of(parts, is_named_series))
        count = place_variables(parts);
    for (const record_part& part : parts) {
        if (count == 0 && width(part) != width(parts.front()))
            throw input_error{text(part.name, ": it has ", width(part), " variables, and ", parts.front().name, " has ",
                                   width(parts.front()), "; files with different variables need headings and times")};
    }
    if (count == 0 || std::ranges::all_of(parts, [&](const record_part& each) { return width(each) == count; })) return;
    std::vector<variable_label> labels;
    for (std::size_t place = 0; place < count; ++place) {
        const auto has_it = [&](const record_part& each) { return std::ranges::count(each.places, place) > 0; };
        const auto owner = std::ranges::find_if(parts, has_it);
        if (owner == parts.end())
            throw input_error{text(parts.front().name, ": no column is called \"", options.columns.at(place),
                                   "\", here or in the other files")};
        labels.push_back(
            owner->rows.variables[to_size(std::ranges::find(owner->places, place) - owner->places.begin())]);
        for (const record_part& part : parts) {
            const bool shares = std::ranges::find_first_of(part.places, owner->places) != part.places.end();
            if (!has_it(part) && (shares || !part.has_times || !owner->has_times))
                throw input_error{
                    text(part.name, ": no column is called \"", labels.back().name, "\", as in ", owner->name,
                         "; files must hold the same variables, or else different ones with times to join on")};
        }
    }
    align_times(parts);
    for (record_part& part : parts) {
        std::vector<variable_label> names = labels;
        std::vector<std::vector<double>> values(count);
        for (std::size_t k = 0; k < part.places.size(); ++k) {
            names[part.places[k]] = part.rows.variables[k];
            values[part.places[k]] = std::move(part.rows.values[k]);
        }
        for (std::size_t place = 0; place < count; ++place) {
            if (std::ranges::count(part.places, place) > 0) continue;
            values[place].assign(part.rows.size(), not_a_number);
            std::ranges::replace(part.rows.faults, 0,
                                 ledger.reason(codes::rows_missing, labels[place].name + " is missing"));
        }
        part.rows.variables = std::move(names);
        part.rows.values = std::move(values);
    }
}

}  // namespace buffered_contours::detail
