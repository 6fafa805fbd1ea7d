#pragma once

#include <buffered_contours/core/random_stream.hpp>

#include <algorithm>
#include <iterator>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "read/table/fixed_columns.hpp"

namespace buffered_contours::detail {

/// Some hundred times what a provider's table has.
inline constexpr std::size_t most_columns = 10'000;

/// How a table's rows lie in a text: their separator, their columns, and where they begin.
class row_layout {
public:
    /// Throws input_error if there is no table with a column of numbers. With `takes_one`, one
    /// heading over rows such as 4,25 is one column.
    row_layout(std::span<const text_line> lines, const std::string& name, bool takes_one) : sample_{sample_of(lines)} {
        if (sample_.empty()) throw input_error{name + ": the file holds no rows of data"};
        const bool has_two = find_columns(2, name) && !(takes_one && is_one_with_decimal_commas(lines));
        if (!has_two && !find_columns(1, name))
            throw input_error{text(name, ": found no table with a column of plain numbers; a line reads \"",
                                   sample_.back().substr(0, 80), "\"")};
        if (separator_ == ' ') find_ragged_rows(lines);
        find_first_row(lines);
    }

    [[nodiscard]] char separator() const { return separator_; }
    /// The most fields in a usual row.
    [[nodiscard]] std::size_t width() const { return numeric_.size(); }
    [[nodiscard]] bool is_numeric(std::size_t column) const { return column < width() && numeric_[column]; }
    /// Its place among the lines.
    [[nodiscard]] std::size_t first_row() const { return first_row_; }
    /// A row with all its fields, or as many as any has.
    [[nodiscard]] std::string_view full_row() const { return full_row_; }

    /// Whether the fields were matched to the columns by their places, as those of a short row between spaces may be.
    bool split(std::string_view line, std::vector<std::string_view>& found) const {
        split_fields(line, separator_, found);
        if (is_ragged_ && found.size() > width()) found.resize(width());
        return found.size() < fixed_.size() && line.find("  ") != std::string_view::npos && fixed_.place(line, found);
    }

    [[nodiscard]] std::vector<std::string_view> fields(std::string_view line) const {
        std::vector<std::string_view> found;
        split(line, found);
        return found;
    }

protected:
    struct census {
        std::size_t numbers = 0;
        std::size_t words = 0;
    };

    [[nodiscard]] census numeric_census(std::string_view line) const {
        const std::vector<std::string_view> found = fields(line);
        census tally;
        for (std::size_t k = 0; k < found.size(); ++k) {
            if (is_numeric(k)) count(found[k], tally);
        }
        return tally;
    }

    [[nodiscard]] bool is_heading(const text_line& line) const {
        const census tally = numeric_census(line.text);
        return tally.words >= least_numbers_ && tally.words > tally.numbers && !is_dated_like_rows(line.text);
    }

    [[nodiscard]] const fixed_columns& fixed() const { return fixed_; }

    /// Whether the line's words stand over the columns, which then follow it.
    bool take_fixed_header(std::string_view line) {
        if (fixed_.size() == 0 || line.find('\t') != std::string_view::npos || !fixed_.take_header(line, numeric_))
            return false;
        find_numeric_columns(fixed_.size());
        return true;
    }

    /// Widens the table to a row that few others match.
    void widen_to(std::string_view row) {
        numeric_.resize(fields(row).size(), true);
        full_row_ = row;
    }

    void narrow_to(std::size_t columns) { numeric_.resize(std::min(width(), columns)); }

private:
    /// Lines from all through the file, bar comments and those without a digit.
    static std::vector<std::string_view> sample_of(std::span<const text_line> lines) {
        std::vector<std::string_view> sample;
        // One from each stretch, at an uneven place: an even step can keep meeting the empty rows of a record whose
        // values come at every sixth time.
        const std::size_t stretch = 1 + lines.size() / 199;
        for (std::size_t first = lines.size() / 4; first < lines.size(); first += stretch) {
            const text_line& line =
                lines[std::min(first + static_cast<std::size_t>(philox(first, 0, 0)[0] % stretch), lines.size() - 1)];
            if (!line.is_comment() && has_digit(line.text)) sample.push_back(line.text);
        }
        return sample;
    }

    /// Whether so many columns hold numbers.
    bool find_columns(std::size_t least_numbers, const std::string& name) {
        least_numbers_ = least_numbers;
        separator_ = separator_of(sample_, name);
        fixed_ = {};
        if (separator_ == ' ') find_fixed_columns();
        find_numeric_columns(0);
        return to_size(std::ranges::count(numeric_, true)) >= least_numbers;
    }

    /// One heading over pairs of whole numbers, such as 4,25.
    [[nodiscard]] bool is_one_with_decimal_commas(std::span<const text_line> lines) const {
        const auto first = std::ranges::find_if(lines, [&](const text_line& each) { return is_row(each); });
        const auto is_whole = [](std::string_view line) { return line.find('.') == std::string_view::npos; };
        return separator_ == ',' && width() == 2 && first != lines.begin() && first != lines.end() &&
               fields(std::prev(first)->text).size() == 1 && std::ranges::all_of(sample_, is_whole);
    }

    // A comma may be a decimal mark and a space may be part of a date, so those two are judged by what they give.
    [[nodiscard]] char separator_of(const std::vector<std::string_view>& sample, const std::string& name) const {
        std::vector<std::string_view> found;
        const auto share_of_numbers = [&](char separator) {
            double share = 0;
            for (const std::string_view line : sample) {
                split_fields(line, separator, found);
                if (found.size() > most_columns)
                    throw input_error{name + ": a line has more than the limit of 10,000 columns"};
                const auto numbers =
                    std::ranges::count_if(found, [](std::string_view each) { return parse_number(each).has_value(); });
                const auto missing = std::ranges::count_if(found, is_missing);
                if (to_size(numbers) >= least_numbers_)
                    share += static_cast<double>(numbers + missing) / static_cast<double>(found.size());
            }
            return share / static_cast<double>(sample.size());
        };
        for (const char each : {';', '|', '\t'}) {
            if (share_of_numbers(each) > 0.02) return each;
        }
        return share_of_numbers(',') >= share_of_numbers(' ') ? ',' : ' ';
    }

    /// Rows of numbers that end in a list, such as of wave systems, have several lengths, and none is shorter than the
    /// header. Its columns are then all that is read.
    void find_ragged_rows(std::span<const text_line> lines) {
        std::set<std::size_t> lengths;
        std::vector<std::string_view> found;
        for (const std::string_view line : sample_) {
            split_fields(line, ' ', found);
            if (!std::ranges::all_of(found, has_digit)) return;
            lengths.insert(found.size());
        }
        const auto first =
            std::ranges::find_if(lines, [](const text_line& each) { return starts_with_digit(trimmed(each.text)); });
        if (lengths.size() < 3 || first == lines.begin()) return;
        split_fields(std::prev(first)->text, ' ', found);
        std::erase_if(found, [](std::string_view each) {
            return each.find_first_of("([#%") == 0 && (each.size() == 1 || each[0] == '(' || each[0] == '[');
        });
        if (found.size() < 2 || found.size() > *lengths.begin()) return;
        is_ragged_ = true;
        fixed_ = {};
        narrow_to(found.size());
    }

    void find_fixed_columns() {
        std::vector<std::string_view> rows = sample_;
        // Not a title or a total, if the rows start with a number.
        const auto starts_with_word = [](std::string_view line) {
            return trimmed(line).empty() || trimmed(line).front() > '9';
        };
        if (2 * std::ranges::count_if(rows, starts_with_word) < std::ssize(rows)) std::erase_if(rows, starts_with_word);
        fixed_ = fixed_columns{rows};
    }

    void find_numeric_columns(std::size_t least_width) {
        std::vector<census> columns;
        std::vector<std::size_t> present;
        for (const std::string_view line : sample_) {
            const std::vector<std::string_view> found = fields(line);
            if (to_size(std::ranges::count_if(
                    found, [](std::string_view each) { return parse_number(each).has_value(); })) < least_numbers_)
                continue;
            columns.resize(std::max(columns.size(), found.size()));
            present.resize(columns.size());
            for (std::size_t k = 0; k < found.size(); ++k) {
                ++present[k];
                count(found[k], columns[k]);
            }
        }
        // A stray long row does not set the width.
        while (!columns.empty() && 10 * present[columns.size() - 1] <= present.front()) columns.pop_back();
        numeric_.clear();
        for (const census& each : columns) numeric_.push_back(each.numbers > each.words);
        // Of the full rows, the one in the middle by its first letter is not the odd one out.
        std::vector<std::string_view> full;
        std::ranges::copy_if(sample_, std::back_inserter(full),
                             [&](std::string_view line) { return fields(line).size() == width(); });
        std::ranges::sort(full, {}, [](std::string_view line) { return line.front(); });
        if (!full.empty()) full_row_ = full[(full.size() - 1) / 2];
        numeric_.resize(std::max(width(), least_width), false);
    }

    static void count(std::string_view field, census& tally) {
        if (parse_number(field)) {
            ++tally.numbers;
        } else if (!is_missing(field)) {
            ++tally.words;
        }
    }

    /// Such a line is a row even if none of its values is a number.
    [[nodiscard]] bool is_dated_like_rows(std::string_view line) const {
        const std::vector<std::string_view> found = fields(line);
        const std::vector<std::string_view> usual = fields(full_row_);
        const auto shape = [](char each) { return each >= '0' && each <= '9' ? '0' : each; };
        for (std::size_t k = 0; found.size() == usual.size() && k < found.size(); ++k) {
            if (!is_numeric(k) && starts_with_digit(usual[k]) &&
                std::ranges::equal(found[k], usual[k], {}, shape, shape))
                return true;
        }
        return false;
    }

    [[nodiscard]] bool is_row(const text_line& line) const {
        const census tally = numeric_census(line.text);
        std::vector<std::string_view> found;
        const bool spans = (split(line.text, found) && tally.words == 0 && tally.numbers >= least_numbers_) ||
                           found.size() + 1 >= width();
        return !line.is_comment() && spans && (tally.numbers >= tally.words || is_dated_like_rows(line.text)) &&
               (tally.numbers > 0 || has_digit(line.text));
    }

    // A preamble can hold lines that look like rows, such as a position, but then the header is still to come.
    void find_first_row(std::span<const text_line> lines) {
        const auto row_after = [&](auto from) {
            return std::find_if(from, lines.end(), [&](const text_line& each) { return is_row(each); });
        };
        auto first = row_after(lines.begin());
        while (first != lines.end()) {
            const auto limit = first + std::min<std::ptrdiff_t>(40, lines.end() - first);
            const auto heading = std::find_if(
                first, limit, [&](const text_line& each) { return is_heading(each) && !each.is_comment(); });
            if (heading == limit || row_after(heading) == lines.end()) break;
            const bool repeats =
                std::any_of(lines.begin(), first, [&](const text_line& each) { return each.text == heading->text; });
            const auto rows_before = std::count_if(first, heading, [&](const text_line& each) {
                return is_row(each) && numeric_census(each.text).numbers >= least_numbers_;
            });
            if (repeats || rows_before > 3) break;
            first = row_after(heading);
        }
        first_row_ = static_cast<std::size_t>(first - lines.begin());
    }

    std::vector<std::string_view> sample_;
    /// In a row of the table.
    std::size_t least_numbers_ = 2;
    char separator_ = ',';
    fixed_columns fixed_;
    std::vector<bool> numeric_;
    std::string_view full_row_;
    std::size_t first_row_ = 0;
    bool is_ragged_ = false;
};

}  // namespace buffered_contours::detail
