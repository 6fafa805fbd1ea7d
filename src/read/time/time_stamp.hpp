#pragma once

#include <buffered_contours/io/record.hpp>

#include <chrono>
#include <span>

#include "read/table/fields.hpp"

// From the text of one date and time to its parts.
namespace buffered_contours::detail {

/// A date whose order may still be open, and a time of day.
struct time_stamp {
    std::array<std::int16_t, 3> date{};
    /// What the spelling itself shows.
    date_order order = date_order::detect;
    bool is_present : 1 = false;
    /// The year leads, and is as written however small: a climate model's may be 0001 or 211.
    bool has_full_year : 1 = false;
    /// After midnight, in UTC if a zone was given.
    std::int32_t seconds = 0;

    /// Which need not exist. Years of two digits run from 1950 to 2049.
    [[nodiscard]] std::chrono::year_month_day calendar_day(date_order otherwise) const {
        using namespace std::chrono;
        const date_order used = order == date_order::detect ? otherwise : order;
        const int written = date[used == date_order::year_first ? 0 : 2];
        const int month_number = date[used == date_order::month_first ? 0 : 1];
        const int day_number = date[used == date_order::day_first ? 0 : (used == date_order::month_first ? 1 : 2)];
        if (month_number > 12 || day_number > 31 || (!has_full_year && written >= 100 && written < 1000))
            return year{0} / 0 / 0;
        return {year{has_full_year || written >= 100 ? written : written + (written < 50 ? 2000 : 1900)},
                month{static_cast<unsigned>(month_number)}, day{static_cast<unsigned>(day_number)}};
    }

    /// Nothing if there is no such day.
    [[nodiscard]] std::optional<std::chrono::sys_seconds> time(date_order otherwise) const {
        const std::chrono::year_month_day found = calendar_day(otherwise);
        if (!found.ok()) return std::nullopt;
        return std::chrono::sys_days{found} + std::chrono::seconds{seconds};
    }

    static time_stamp of(std::chrono::sys_seconds time) {
        const auto day = std::chrono::floor<std::chrono::days>(time);
        const std::chrono::year_month_day date{day};
        return {{static_cast<std::int16_t>(int{date.year()}), static_cast<std::int16_t>(unsigned{date.month()}),
                 static_cast<std::int16_t>(unsigned{date.day()})},
                date_order::year_first,
                true,
                true,
                static_cast<std::int32_t>((time - day).count())};
    }
};

/// From one, or zero. It knows the languages around the North Sea, and French and Spanish.
inline int month_named(std::string_view word) {
    constexpr auto months = std::to_array<std::array<std::string_view, 4>>({{"jan", "ene"},
                                                                            {"feb", "fév", "fev"},
                                                                            {"mar", "mär", "mrz", "mrt"},
                                                                            {"apr", "avr", "abr"},
                                                                            {"may", "mai", "maj", "mei"},
                                                                            {"jun", "juin"},
                                                                            {"jul", "juil"},
                                                                            {"aug", "aoû", "ago"},
                                                                            {"sep"},
                                                                            {"oct", "okt"},
                                                                            {"nov"},
                                                                            {"dec", "dez", "des", "déc"}});
    if (word.starts_with("mardi") || word.starts_with("marte")) return 0;
    for (std::size_t k = 0; k < months.size(); ++k) {
        for (const std::string_view start : months[k]) {
            if (!start.empty() && word.starts_with(start)) return static_cast<int>(k) + 1;
        }
    }
    return word.starts_with("dic") ? 12 : 0;
}

/// Takes the fields that spell one time, in turn.
class stamp_parser {
public:
    /// Returns how much of the field it took: all, unless it is to stop once the date is whole.
    std::size_t read(std::string_view field, bool date_only = false) {
        char before = ' ';
        for (std::size_t at = 0; at < field.size();) {
            if (date_only && has_date()) return at;
            const std::size_t start = at;
            if (is_digit(field[at])) {
                std::uint64_t value = 0;
                for (; at < field.size() && is_digit(field[at]); ++at)
                    value = 10 * value + static_cast<std::uint64_t>(field[at] - '0');
                add_number({value, at - start, before, at < field.size() ? field[at] : ' ', field[start]});
            } else if (is_letter(field[at])) {
                while (at < field.size() && is_letter(field[at])) ++at;
                before = field[at - 1];
                add_word(field.substr(start, at - start));
            } else {
                before = field[at++];
            }
        }
        return field.size();
    }

    /// A time of day that has so many digits when its leading zeros are there: 20 is 00:20 if that is four.
    void read_clock(std::string_view field, std::size_t digits) {
        if (field.size() >= digits || !std::ranges::all_of(field, is_digit) || field.empty()) {
            read(field);
        } else {
            add_clock(static_cast<std::uint64_t>(parse_number(field).value_or(0)), digits);
        }
    }

    [[nodiscard]] bool has_date() const { return date_parts_ == 3; }
    [[nodiscard]] bool has_clock() const { return clock_parts_ > 0; }

    /// Not present unless the fields made a whole date and a possible time of day.
    [[nodiscard]] time_stamp stamp() const {
        const int hour = half_day_ < 0 ? clock_[0] : clock_[0] % 12 + half_day_;
        const bool is_clock = clock_[0] <= (half_day_ < 0 ? 24 : 12) && clock_[1] < 60 && clock_[2] <= 60;
        if (failed_ || date_parts_ != 3 || !is_clock) return {};
        date_order order = date_order::detect;
        if (date_[0] > 31 || has_full_year_) {
            order = date_order::year_first;
        } else if (named_month_ < 2) {
            order = named_month_ == 0 ? date_order::month_first : date_order::day_first;
        }
        return {date_, order, true, has_full_year_, 3600 * hour + 60 * clock_[1] + clock_[2] - zone_seconds_};
    }

private:
    struct number {
        std::uint64_t value;
        std::size_t length;
        char before;
        char after;
        char first;
    };

    static bool is_letter(char each) {
        return (each >= 'a' && each <= 'z') || (each >= 'A' && each <= 'Z') || static_cast<unsigned char>(each) >= 0x80;
    }

    void add_date(std::uint64_t value) {
        failed_ = failed_ || date_parts_ == 3 || value > 9999;
        if (!failed_) date_[date_parts_++] = static_cast<std::int16_t>(value);
    }

    /// 7, 0730 or 073000.
    void add_clock(std::uint64_t value, std::size_t length) {
        const std::size_t parts = (length + 1) / 2;
        failed_ = failed_ || clock_parts_ + parts > 3 || (parts > 1 && clock_parts_ > 0);
        if (failed_) return;
        clock_parts_ += parts;
        for (std::size_t k = 1; k <= parts; ++k, value /= 100) clock_[clock_parts_ - k] = static_cast<int>(value % 100);
        is_marked_clock_ = is_marked_clock_ || parts > 1;
    }

    void add_zone(const number& each) {
        failed_ = failed_ || each.length > 4;
        if (failed_) return;
        const auto value = static_cast<int>(each.value);
        if (each.before != ':') zone_sign_ = each.before == '-' ? -1 : 1;
        const int minutes =
            each.before == ':' ? value : (each.length > 2 ? value / 100 * 60 + value % 100 : value * 60);
        zone_seconds_ += zone_sign_ * 60 * minutes;
    }

    void add_number(const number& each) {
        // The "mar" of "mar 02/01/2001" was a Tuesday.
        if (named_month_ == 0 && date_parts_ == 1 && each.before == ' ' && (each.after == '/' || each.after == '-'))
            forget_month();
        const bool is_decimals = each.before == '.' || each.before == ',';
        if (each.before == '+' || (each.before == '-' && is_marked_clock_ && date_parts_ == 3) ||
            (each.before == ':' && zone_sign_ != 0)) {
            add_zone(each);
        } else if (is_decimals && clock_parts_ == 3) {
            clock_[2] += each.first >= '5' ? 1 : 0;
        } else if (date_parts_ == 0 && each.length >= 8 && each.length <= 14 && each.length % 2 == 0) {
            std::uint64_t clock_size = 1;
            for (std::size_t k = 8; k < each.length; ++k) clock_size *= 10;
            const std::uint64_t date = each.value / clock_size;
            for (const std::uint64_t part : {date / 10000, date / 100 % 100, date % 100}) add_date(part);
            add_clock(each.value % clock_size, each.length - 8);
        } else if (date_parts_ == 3 || (each.length <= 2 && (each.before == ':' || each.after == ':'))) {
            // 12.5 would be hours and a fraction, and not five past twelve.
            failed_ = failed_ || (is_decimals && clock_parts_ > 0 && each.length != 2);
            is_marked_clock_ = is_marked_clock_ || (each.before == ':' && clock_parts_ > 0);
            add_clock(each.value, each.length);
        } else {
            has_full_year_ = has_full_year_ || (date_parts_ == 0 && each.length > 2);
            add_date(each.value);
        }
    }

    void forget_month() {
        date_[0] = date_[1];
        --date_parts_;
        named_month_ = 2;
    }

    // Weekdays, the names of zones and the T of ISO 8601 say nothing that is needed.
    void add_word(std::string_view written) {
        if (written == "T" || written == "Z") return;
        const std::string word = folded(written);
        // Of two words like months, as in "mar. 2 janvier", the first was a weekday.
        if (named_month_ == 0 && date_parts_ < 3 && month_named(word) > 0) forget_month();
        if (has_clock() && (word == "am" || word == "a" || word == "pm" || word == "p")) {
            half_day_ = word[0] == 'p' ? 12 : 0;
        } else if (const int month = date_parts_ < 2 ? month_named(word) : 0; month > 0) {
            named_month_ = date_parts_;
            add_date(static_cast<std::uint64_t>(month));
        }
    }

    std::array<std::int16_t, 3> date_{};
    std::array<int, 3> clock_{};
    std::size_t date_parts_ = 0;
    std::size_t clock_parts_ = 0;
    std::size_t named_month_ = 2;
    int half_day_ = -1;
    int zone_sign_ = 0;
    int zone_seconds_ = 0;
    bool is_marked_clock_ = false;
    bool has_full_year_ = false;
    bool failed_ = false;
};

/// Rows come in runs with the same date, which is parsed once for each run.
class date_memory {
public:
    /// A parser that has read the field.
    stamp_parser read(std::string_view field) {
        if (spelling_.empty() || !field.starts_with(spelling_)) {
            parser_ = {};
            const std::size_t taken = parser_.read(field, true);
            // With the character that ended it.
            spelling_ = taken < field.size() ? field.substr(0, taken + 1) : "";
            if (spelling_.empty()) return parser_;
        }
        stamp_parser rest = parser_;
        rest.read(field.substr(spelling_.size() - 1));
        return rest;
    }

private:
    std::string_view spelling_;
    stamp_parser parser_;
};

inline time_stamp parse_stamp(std::string_view words) {
    stamp_parser parser;
    parser.read(words);
    return parser.stamp();
}

}  // namespace buffered_contours::detail
