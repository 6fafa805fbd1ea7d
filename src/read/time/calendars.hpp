#pragma once

#include <buffered_contours/core/diagnostic.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "read/time/time_stamp.hpp"

// The calendars of the CF conventions, and times that are counted from an epoch.
namespace buffered_contours::detail {

/// Stands for a time that is missing.
inline constexpr std::chrono::sys_seconds no_time = std::chrono::sys_seconds::min();

/// `mixed` is Julian before 15 October 1582, and Gregorian from then on.
enum class calendar : std::uint8_t { gregorian, mixed, julian, no_leap, all_leap, days_360 };

inline std::optional<calendar> calendar_named(std::string_view name) {
    const std::string plain = folded(name);
    if (plain.empty() || is_among(plain, "standard gregorian utc tai")) return calendar::mixed;
    if (plain == "prolepticgregorian") return calendar::gregorian;
    if (plain == "julian") return calendar::julian;
    if (is_among(plain, "noleap 365day")) return calendar::no_leap;
    if (is_among(plain, "allleap 366day")) return calendar::all_leap;
    return plain == "360day" ? std::optional{calendar::days_360} : std::nullopt;
}

/// Zero unless every year is as long.
constexpr int days_in_year(calendar kind) {
    return kind == calendar::days_360 ? 360
                                      : (kind == calendar::no_leap ? 365 : (kind == calendar::all_leap ? 366 : 0));
}

/// The real day that stands for a day of a model's year, counted from zero. States keep their duration and their
/// season: the days that the model lacks are gaps. Nothing for a 29 February that does not exist.
inline std::optional<std::chrono::sys_days> real_day(calendar kind, std::chrono::year year, int day) {
    constexpr int leap_day = 59;
    if (kind == calendar::days_360) {
        // Five gaps, evenly spread.
        day += (day + 36) / 72;
    } else if (day >= leap_day && year.is_leap() != (kind == calendar::all_leap)) {
        if (kind == calendar::all_leap && day == leap_day) return std::nullopt;
        day += year.is_leap() ? 1 : -1;
    }
    return std::chrono::sys_days{year / 1 / 1} + std::chrono::days{day};
}

/// From zero, in a calendar whose years are all as long. The month must exist.
inline int day_of_year(calendar kind, std::chrono::year_month_day date) {
    using namespace std::chrono;
    const int in_month = static_cast<int>(unsigned{date.day()}) - 1;
    if (kind == calendar::days_360) return 30 * static_cast<int>(unsigned{date.month()} - 1) + in_month;
    const year like{kind == calendar::all_leap ? 2000 : 2001};
    return static_cast<int>((sys_days{like / date.month() / 1} - sys_days{like / 1 / 1}).count()) + in_month;
}

class time_count {
public:
    time_count(double unit_seconds, std::chrono::sys_seconds epoch, calendar kind = calendar::gregorian)
        : unit_seconds_{unit_seconds}, epoch_{epoch}, kind_{kind} {}

    /// From words such as "hours since 1900-01-01". Nothing unless both the unit and the epoch are understood.
    static std::optional<time_count> from(std::string_view words, calendar kind) {
        using namespace std::chrono;
        const std::size_t since = words.find(" since ");
        if (since == std::string_view::npos) return std::nullopt;
        const std::string_view before = trimmed(words.substr(0, since));
        const double unit = seconds_in(folded(before.substr(before.find_last_of(" ([_") + 1)));
        time_stamp start = parse_stamp(words.substr(since));
        start.has_full_year = start.order != date_order::day_first && start.order != date_order::month_first;
        const year_month_day date = start.calendar_day(date_order::year_first);
        if (unit == 0 || !start.is_present || !date.month().ok() || !date.day().ok()) return std::nullopt;
        sys_days day{date};
        if (days_in_year(kind) > 0) {
            day = sys_days{days{int{date.year()} * days_in_year(kind) + day_of_year(kind, date)}};
        } else if (kind == calendar::julian || (kind == calendar::mixed && date < year{1582} / 10 / 15)) {
            // The calendars part by three days in four centuries, at the end of February.
            const int from_march = int{date.year()} - (date.month() < March ? 1 : 0) + 400;
            day += days{from_march / 100 - from_march / 400 - 5};
        } else if (!date.ok()) {
            return std::nullopt;
        }
        return time_count{unit, day + seconds{start.seconds}, kind};
    }

    /// no_time unless that is a day of the years 0 to 9999.
    [[nodiscard]] std::chrono::sys_seconds at(double count) const {
        using namespace std::chrono;
        constexpr double most_seconds = 4e11;
        if (!(std::abs(count * unit_seconds_) < most_seconds)) return no_time;
        // A fraction of a day is seldom written finely enough for seconds.
        const std::int64_t grain = unit_seconds_ > 3600 ? 60 : 1;
        sys_seconds time = epoch_ + seconds{grain * std::llround(count * unit_seconds_ / static_cast<double>(grain))};
        if (const int length = days_in_year(kind_); length > 0) {
            const auto day = static_cast<int>(floor<days>(time).time_since_epoch().count());
            const auto real = day < 0 ? std::nullopt : real_day(kind_, year{day / length}, day % length);
            if (!real) return no_time;
            time = *real + (time - floor<days>(time));
        }
        return time >= sys_days{year{0} / 1 / 1} && time < sys_days{year{10000} / 1 / 1} ? time : no_time;
    }

private:
    static double seconds_in(std::string_view unit) {
        for (const auto& [spellings, seconds] : {std::pair{"nanoseconds nanosecond ns", 1e-9},
                                                 {"microseconds microsecond us", 1e-6},
                                                 {"milliseconds millisecond msec ms", 1e-3},
                                                 {"seconds second secs sec s", 1.0},
                                                 {"minutes minute mins min", 60.0},
                                                 {"hours hour hrs hr h", 3600.0},
                                                 {"days day d", 86400.0}}) {
            if (is_among(unit, spellings)) return seconds;
        }
        return 0;
    }

    double unit_seconds_;
    /// In a model's calendar, its days are counted from the start of the year 0.
    std::chrono::sys_seconds epoch_;
    calendar kind_;
};

}  // namespace buffered_contours::detail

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
