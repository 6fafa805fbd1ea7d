#pragma once

#include <buffered_contours/core/detail/checks.hpp>

#include "read/table/table_layout.hpp"
#include "read/time/calendars.hpp"

namespace buffered_contours::detail {

inline bool is_year(const variable_label& label) {
    return is_among(folded(label.name), "yyyy yr year wateryear season år jahr año anno annee jaar");
}

/// Which columns of a table give the time, and how. There may be none.
class time_columns {
public:
    using row = std::vector<std::string_view>;

    time_columns(const table_layout& table, std::span<const text_line> rows) : table_{&table} {
        for (std::size_t k = 0; k < rows.size(); k += 1 + rows.size() / 23) {
            if (!rows[k].is_comment()) sample_.push_back(table.fields(rows[k].text));
        }
        constexpr std::size_t opening_rows = 200;
        for (const text_line& each : rows.first(std::min(rows.size(), opening_rows))) {
            if (!each.is_comment()) opening_.push_back(table.fields(each.text));
        }
        for (std::size_t k = 0; k < table.width(); ++k) {
            names_.push_back(k < table.labels().size() ? folded(table.labels()[k].name) : "");
            numeric_.push_back(table.is_numeric(k));
        }
        // What a heading names comes before what the cells only look like.
        for (const auto find :
             {&time_columns::find_named_stamp, &time_columns::find_named_parts, &time_columns::find_written,
              &time_columns::find_counted, &time_columns::find_bare_parts, &time_columns::find_years}) {
            if ((this->*find)()) return;
            columns_.clear();
            count_.reset();
            is_year_first_ = false;
            skips_midnight_ = false;
            clock_digits_ = 0;
        }
    }

    /// In the order in which they are read.
    [[nodiscard]] const std::vector<std::size_t>& columns() const { return columns_; }
    [[nodiscard]] bool includes(std::size_t column) const { return std::ranges::count(columns_, column) > 0; }

    /// What a heading such as "date (dd/mm/yyyy)" says.
    [[nodiscard]] date_order announced_order() const {
        if (columns_.empty() || columns_[0] >= table_->labels().size()) return date_order::detect;
        const std::string heading = folded(table_->labels()[columns_[0]].heading());
        if (heading.find("ddmmyy") != std::string::npos) return date_order::day_first;
        if (heading.find("yymmdd") != std::string::npos) return date_order::year_first;
        return heading.find("mmddyy") != std::string::npos ? date_order::month_first : date_order::detect;
    }

    [[nodiscard]] time_stamp stamp(const row& fields, date_memory& memory) const {
        if (std::ranges::max(columns_) >= fields.size()) return {};
        if (count_) {
            const auto time = count_->at(parse_number(fields[columns_[0]]).value_or(not_a_number));
            return time == no_time ? time_stamp{} : time_stamp::of(time);
        }
        time_stamp found = parser_for(fields, memory).stamp();
        if (is_year_first_) found.order = date_order::year_first;
        return found;
    }

    [[nodiscard]] std::string written(const row& fields) const {
        std::string words;
        for (const std::size_t k : columns_) {
            if (k < fields.size()) words += text(words.empty() ? "" : " ", fields[k].substr(0, 40));
        }
        return words;
    }

private:
    static constexpr std::size_t none = std::string_view::npos;

    [[nodiscard]] stamp_parser parser_for(const row& fields, date_memory& memory) const {
        stamp_parser parser;
        if (skips_midnight_) {
            parser.read(time_field(fields, columns_[0]), true);
        } else {
            parser = memory.read(time_field(fields, columns_[0]));
        }
        for (const std::size_t k : std::span{columns_}.subspan(1))
            parser.read_clock(time_field(fields, k), k == columns_.back() ? clock_digits_ : 0);
        return parser;
    }

    // A program that keeps every column as a real number writes 2020.0.
    [[nodiscard]] std::string_view time_field(const row& fields, std::size_t k) const {
        const std::string_view field = k < fields.size() ? fields[k] : "";
        const std::size_t last = numeric_[k] && field.size() > 2 ? field.find_last_not_of('0') : none;
        return last != none && (field[last] == '.' || field[last] == ',') ? field.substr(0, last) : field;
    }

    template <std::predicate<const row&> Test>
    [[nodiscard]] bool mostly(const Test& test) const {
        return 2 * std::ranges::count_if(sample_, test) > std::ssize(sample_);
    }

    /// Takes these columns, and says whether they give dates.
    bool try_columns(std::vector<std::size_t> columns) {
        columns_ = std::move(columns);
        date_memory memory;
        return mostly([&](const row& fields) {
            const time_stamp found = stamp(fields, memory);
            return found.is_present && (found.time(date_order::day_first) || found.time(date_order::month_first) ||
                                        found.time(date_order::year_first));
        });
    }

    [[nodiscard]] std::size_t named(std::initializer_list<std::string_view> names, std::size_t from = 0) const {
        for (std::size_t k = from; k < names_.size(); ++k) {
            if (!includes(k) && std::ranges::count(names, names_[k]) > 0) return k;
        }
        return none;
    }

    [[nodiscard]] bool is_about_time(std::size_t k) const {
        return has_any(names_[k],
                       std::to_array<std::string_view>({"time", "date", "dato", "datum", "epoch", "yyyy"})) ||
               is_among(names_[k], std::to_array<std::string_view>({"tid", "zeit", "utc", "dtg"}));
    }

    [[nodiscard]] bool has_clock() const {
        date_memory memory;
        return mostly([&](const row& fields) { return parser_for(fields, memory).has_clock(); });
    }

    [[nodiscard]] bool holds_clock(std::size_t k) const {
        return !includes(k) && mostly([&](const row& fields) {
            return k < fields.size() && fields[k].size() <= 18 && starts_with_digit(fields[k]) &&
                   fields[k].substr(0, 3).find(':') != none;
        });
    }

    /// A spreadsheet writes a date with 00:00:00 after it.
    [[nodiscard]] bool is_always_midnight() const {
        date_memory memory;
        const auto is_midnight = [&](const row& fields) { return parser_for(fields, memory).stamp().seconds == 0; };
        return columns_.size() == 1 && std::ranges::all_of(opening_, is_midnight) &&
               std::ranges::all_of(sample_, is_midnight);
    }

    /// Of a column of whole numbers: 4 if they are hours and minutes, 6 with seconds, and 0 for hours alone.
    [[nodiscard]] std::size_t clock_digits_in(std::size_t k) const {
        double largest = names_[k] == "hhmm" ? 100 : (names_[k] == "hhmmss" ? 10000 : 0);
        for (const auto* const rows : {&opening_, &sample_}) {
            for (const row& fields : *rows)
                largest = std::max(largest, parse_number(time_field(fields, k)).value_or(0));
        }
        return largest > 2400 ? 6 : (largest >= 100 ? 4 : 0);
    }

    /// The columns beside a date that give the time of day.
    void add_clock() {
        skips_midnight_ = has_clock() && is_always_midnight();
        for (std::size_t k = 0; k < names_.size() && !has_clock(); ++k) {
            if (holds_clock(k)) columns_.push_back(k);
        }
        const std::size_t next = std::ranges::max(columns_) + 1;
        if (!has_clock()) {
            std::size_t hour = named({"hh", "hr", "hour", "hours", "hhmm", "hhmmss", "hrmn", "time", "timeutc",
                                      "hourutc", "utc", "hora", "heure", "stunde"});
            // Elsewhere H is a height.
            if (hour == none && is_year_first_ && named({"h"}, next) == next) hour = next;
            skips_midnight_ = skips_midnight_ && hour != none && numeric_[hour];
            if (hour == none || has_clock()) return;
            columns_.push_back(hour);
            const std::size_t minute = named({"mm", "mn", "mi", "min", "mins", "minute", "minutes"}, hour);
            if (minute == hour + 1) columns_.push_back(minute);
            if (columns_.back() == hour) clock_digits_ = clock_digits_in(hour);
        } else if (next < names_.size() && mostly([&](const row& fields) {
                       return next < fields.size() && (folded(fields[next]) == "am" || folded(fields[next]) == "pm");
                   })) {
            columns_.push_back(next);
        }
    }

    /// Of words, or of digits alone such as 2024052214 or SWAN's 20240522.140000.
    [[nodiscard]] bool may_be_date(std::size_t k) const {
        return !numeric_[k] || mostly([&](const row& fields) {
            return k < fields.size() && fields[k].size() >= 8 &&
                   (std::ranges::all_of(fields[k], is_digit) || (fields[k].size() == 15 && fields[k][8] == '.')) &&
                   fields[k].substr(0, 2) >= "18" && fields[k].substr(0, 2) <= "21";
        });
    }

    /// A date and a time of day, under a heading that says so.
    bool find_named_stamp() {
        // A forecast has the time of its run as well.
        std::size_t k = named({"validtime"});
        for (std::size_t each = 0; each < names_.size() && k == none; ++each) k = is_about_time(each) ? each : none;
        if (k == none || !may_be_date(k) || !try_columns({k})) return false;
        add_clock();
        return has_clock();
    }

    /// A date in one column, or over a few that spaces have split.
    bool find_written() {
        for (std::size_t k = 0; k < names_.size(); ++k) {
            const bool is_split =
                table_->separator() == ' ' && k + 2 < names_.size() && !(numeric_[k] && numeric_[k + 1]);
            if ((may_be_date(k) && try_columns({k})) ||
                (is_split && try_columns({k, k + 1, k + 2}) && has_named_month(k))) {
                add_clock();
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] bool has_named_month(std::size_t k) const {
        return mostly([&](const row& fields) {
            // ENE is also a point of the compass, but then no year follows.
            return k + 2 < fields.size() && month_named(folded(fields[k])) + month_named(folded(fields[k + 1])) > 0 &&
                   std::ranges::all_of(fields[k + 2], is_digit) && fields[k].find('.') >= fields[k].size() - 1;
        });
    }

    bool find_named_parts() {
        for (const auto& names :
             {std::initializer_list<std::string_view>{"yy", "yyyy", "yr", "year", "y", "år", "jahr", "año", "ano", "aa",
                                                      "aaaa", "anno", "annee", "jaar"},
              {"mm", "mo", "mon", "month", "m", "mnd", "monat", "mes", "mese", "mois", "maand"},
              {"dd", "dy", "day", "d", "dag", "tag", "dia", "día", "giorno", "jour", "jj"}}) {
            if (named(names) == none) return false;
            columns_.push_back(named(names));
        }
        is_year_first_ = true;
        add_clock();
        return true;
    }

    /// A count of "hours since 1900-01-01", or else by its size: Unix time, or a spreadsheet's or MATLAB's days.
    bool find_counted() {
        for (std::size_t k = 0; k < std::min(names_.size(), table_->labels().size()); ++k) {
            if (!numeric_[k]) continue;
            const std::string heading = table_->labels()[k].heading();
            if (heading.find(" since ") != none) {
                count_ = time_count::from(heading, calendar::gregorian);
            } else if (is_about_time(k)) {
                count_ = count_by_size(k);
            }
            if (count_) return try_columns({k});
        }
        return false;
    }

    [[nodiscard]] std::optional<time_count> count_by_size(std::size_t k) const {
        using namespace std::chrono;
        const auto lies_in = [&](double least, double most) {
            return mostly([&](const row& fields) {
                const double value = k < fields.size() ? std::abs(parse_number(fields[k]).value_or(0)) : 0;
                return value > least && value < most;
            });
        };
        for (const double per_second : {1.0, 1e3, 1e6, 1e9}) {
            if (lies_in(1e8 * per_second, 4e9 * per_second)) return time_count{1 / per_second, sys_seconds{}};
        }
        // Within three years of 1970, only the heading tells Unix time from any other count.
        if (has_any(names_[k], "validtime unix epoch") && lies_in(1e5, 4e9)) return time_count{1, sys_seconds{}};
        const std::string unit = folded(table_->labels()[k].unit);
        if (!(unit.empty() || unit == "utc" || unit.starts_with('d')) || !has_fractions(k)) return std::nullopt;
        if (lies_in(6.7e5, 7.7e5)) return time_count{86400, sys_days{year{-1} / 12 / 31}};
        return lies_in(1.4e4, 7.4e4) ? std::optional{time_count{86400, sys_days{year{1899} / 12 / 30}}} : std::nullopt;
    }

    // Whole numbers of that size are as likely to count rows or hours.
    [[nodiscard]] bool has_fractions(std::size_t k) const {
        return std::ranges::any_of(
            sample_, [&](const row& fields) { return k < fields.size() && fields[k].find_first_of(".,") != none; });
    }

    /// With no header: leading whole numbers that fit a year, a month, a day, an hour and perhaps a minute.
    bool find_bare_parts() {
        const auto within = [&](std::size_t k, double least, double most) {
            return std::ranges::all_of(sample_, [&](const row& fields) {
                if (k >= fields.size()) return true;
                const double value =
                    std::ranges::all_of(fields[k], is_digit) ? parse_number(fields[k]).value_or(-1) : -1;
                return value >= least && value <= most;
            });
        };
        is_year_first_ = true;
        if (!table_->labels().empty() || names_.size() < 6 || !(within(0, 1800, 2200) || within(0, 0, 99)) ||
            !within(3, 0, 24))
            return false;
        return try_columns(names_.size() > 6 && within(4, 0, 59) ? std::vector<std::size_t>{0, 1, 2, 3, 4}
                                                                 : std::vector<std::size_t>{0, 1, 2, 3});
    }

    /// A year alone, by its name or as the first of bare columns, with one row for each, as annual maxima have. A row
    /// stands in the middle of its year.
    bool find_years() {
        using namespace std::chrono;
        const auto k = to_size(std::ranges::find_if(table_->labels(), is_year) - table_->labels().begin());
        std::vector<double> all;
        for (const row& fields : opening_) {
            if (k >= fields.size()) continue;
            const double value = parse_number(fields[k]).value_or(0);
            if (value != std::floor(value) || value < 1600 || value > 2600 || std::ranges::count(all, value) > 0)
                return false;
            all.push_back(value);
        }
        if (all.size() < 2) return false;
        count_ = time_count{static_cast<double>(seconds{years{1}}.count()), sys_days{year{0} / July / 2}};
        return try_columns({k});
    }

    const table_layout* table_;
    /// Rows from all through the table, and its first ones, which show what changes from row to row.
    std::vector<row> sample_;
    std::vector<row> opening_;
    std::vector<std::string> names_;
    std::vector<char> numeric_;
    std::vector<std::size_t> columns_;
    bool is_year_first_ = false;
    /// The first column's own time of day is left out.
    bool skips_midnight_ = false;
    std::size_t clock_digits_ = 0;
    std::optional<time_count> count_;
};

}  // namespace buffered_contours::detail
