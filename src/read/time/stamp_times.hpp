#pragma once

#include <buffered_contours/core/diagnostic.hpp>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "read/time/calendars.hpp"

// From a column of dates to real times, in the calendar that the column as a whole shows.
namespace buffered_contours::detail {

inline const char* order_text(date_order order) {
    if (order == date_order::detect) return "";
    if (order == date_order::year_first) return ", with the year first";
    return order == date_order::day_first ? ", with the day first" : ", with the month first";
}

inline diagnostic model_calendar_note(calendar kind) {
    return note(codes::model_calendar,
                text("the years have ", days_in_year(kind), " days, so each day is put on the nearest real one"));
}

/// A climate model's years may run from 1 to 250, and then 50 is not 1950. One year of three digits among real ones is
/// a slip instead, and is made impossible.
inline void settle_years(std::span<time_stamp> stamps) {
    const auto is_early = [](const time_stamp& each) {
        return each.is_present && each.has_full_year && each.date[0] < 1000;
    };
    const auto early = std::ranges::count_if(stamps, is_early);
    if (early == 0) return;
    const bool are_slips =
        std::ranges::count_if(stamps, [](const time_stamp& each) { return each.date[0] > 1800; }) > early;
    for (time_stamp& each : stamps) {
        if (are_slips && is_early(each)) each.has_full_year = false;
        if (!are_slips && each.order == date_order::year_first) each.has_full_year = true;
    }
}

/// That of 360 days has both 29 and 30 February and no 31st, and that of 366 has two impossible leap days or more. One
/// of 365 days reads as a real one with gaps.
inline calendar calendar_of(std::span<const time_stamp> stamps, date_order order) {
    using namespace std::chrono;
    bool has_29th = false;
    bool has_30th = false;
    bool has_31st = false;
    std::vector<year> false_leaps;
    for (const time_stamp& each : stamps) {
        const year_month_day date = each.calendar_day(order);
        has_29th = has_29th || (date.month() == February && date.day() == day{29});
        has_30th = has_30th || (date.month() == February && date.day() == day{30});
        has_31st = has_31st || date.day() == day{31};
        if (date.month() == February && date.day() == day{29} && !date.ok() &&
            (false_leaps.empty() || false_leaps.back() != date.year()))
            false_leaps.push_back(date.year());
    }
    if (has_29th && has_30th && !has_31st) return calendar::days_360;
    return false_leaps.size() > 1 && !has_30th ? calendar::all_leap : calendar::gregorian;
}

/// no_time where a stamp is not present. Throws input_error at a date that does not exist.
inline std::vector<std::chrono::sys_seconds> times_of(std::span<time_stamp> stamps,
                                                      std::span<const std::uint32_t> lines, date_order order,
                                                      const std::string& file, std::vector<diagnostic>& diagnostics) {
    settle_years(stamps);
    std::vector<std::chrono::sys_seconds> times(stamps.size(), no_time);
    calendar kind = calendar::gregorian;
    for (std::size_t k = 0; k < stamps.size();) {
        const time_stamp& stamp = stamps[k];
        const std::chrono::year_month_day date = stamp.calendar_day(order);
        if (!stamp.is_present) {
            ++k;
        } else if (kind == calendar::gregorian && date.ok()) {
            times[k++] = std::chrono::sys_days{date} + std::chrono::seconds{stamp.seconds};
        } else if (kind != calendar::gregorian && (date.ok() || (date.month() == std::chrono::February &&
                                                                 date.day().ok() && unsigned{date.day()} <= 30))) {
            const auto day = real_day(kind, date.year(), day_of_year(kind, date));
            times[k++] = day ? *day + std::chrono::seconds{stamp.seconds} : no_time;
        } else if (kind == calendar::gregorian && calendar_of(stamps, order) != kind) {
            kind = calendar_of(stamps, order);
            diagnostics.push_back(model_calendar_note(kind));
            k = 0;
        } else {
            throw input_error{text(file, ":", lines[k], ": there is no such date as ", stamp.date[0], "/",
                                   stamp.date[1], "/", stamp.date[2], order_text(order))};
        }
    }
    return times;
}

}  // namespace buffered_contours::detail
