#pragma once

#include <buffered_contours/core/detail/units.hpp>

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "read/table/row_layout.hpp"

namespace buffered_contours::detail {

/// A table's rows, with the headings above them.
class table_layout : public row_layout {
public:
    /// Throws as row_layout does.
    table_layout(std::span<const text_line> lines, const std::string& name, bool takes_one = false)
        : row_layout{lines, name, takes_one} {
        const std::span<const text_line> above = lines.first(first_row());
        read_headings(above);
        if (separator() != ' ' || above.empty()) return;
        const bool has_units = above.size() > 1 && is_row_of_units(above.back());
        const text_line& header = above[above.size() - (has_units ? 2 : 1)];
        if ((labels_.empty() || names_a_clock()) && is_heading(header)) {
            if (take_fixed_header(header.text)) {
                labels_.clear();
                for (const std::string& each : fixed().words_over(header.text)) labels_.push_back(label_from(each));
            } else if (labels_.empty()) {
                match_longest_row(header, lines);
            }
        }
        const std::vector<std::string> units = fixed().words_over(above.back().text);
        const bool lacks_units =
            std::ranges::all_of(labels_, [](const variable_label& each) { return each.unit.empty(); });
        for (std::size_t k = 0; has_units && lacks_units && k < std::min(labels_.size(), units.size()); ++k)
            labels_[k].unit = bare_unit(units[k]);
    }

    /// Empty if there is no header, or its fields cannot be matched to the columns.
    [[nodiscard]] const std::vector<variable_label>& labels() const { return labels_; }

private:
    /// How many columns of numbers there are from this one on.
    [[nodiscard]] std::ptrdiff_t numeric_from(std::size_t first) const {
        std::ptrdiff_t count = 0;
        for (std::size_t k = first; k < width(); ++k) count += is_numeric(k) ? 1 : 0;
        return count;
    }

    /// Whether a sea's variable stands over a time of day, so that headings and fields agree in number only by chance.
    [[nodiscard]] bool names_a_clock() const {
        const std::vector<std::string_view> row = fields(full_row());
        for (std::size_t k = 0; k < std::min(row.size(), labels_.size()); ++k) {
            if (row[k].find(':') != std::string_view::npos && quantity_of(labels_[k]) != quantity::other) return true;
        }
        return false;
    }

    /// The header is longer than most rows, and some row may be as long.
    void match_longest_row(const text_line& header, std::span<const text_line> lines) {
        std::vector<std::string_view> found;
        split_fields(without_comment_mark(header), ' ', found);
        const std::size_t headings = found.size();
        for (const text_line& each : lines.subspan(headings > width() ? first_row() : lines.size())) {
            split_fields(each.text, ' ', found);
            if (found.size() != headings || !starts_with_digit(found[0])) continue;
            widen_to(each.text);
            return read_headings(lines.first(first_row()));
        }
    }

    static std::string_view without_comment_mark(const text_line& line) {
        return line.is_comment() ? line.text.substr(std::min(line.text.find_first_not_of("#%/ "), line.text.size()))
                                 : line.text;
    }

    static bool is_unit(std::string_view field) {
        const std::string plain = folded(field);
        return plain.empty() || unit_spelt(plain) != nullptr || bare_unit(field) != field ||
               is_among(plain, "degc hpa mb mbar nmi yr mo dy hr mn utc gmt 1");
    }

    static bool is_row_of_units(const text_line& line) {
        std::vector<std::string_view> found;
        split_fields(without_comment_mark(line), ' ', found);
        return 2 * std::ranges::count_if(found, is_unit) > std::ssize(found);
    }

    /// The fields of a line above the rows, if they match the columns.
    [[nodiscard]] std::vector<std::string> heading_fields(const text_line& line) const {
        const std::string words = replaced(without_comment_mark(line), "[ ]", "[]");
        std::vector<std::string_view> parts;
        split_fields(words, separator(), parts);
        std::vector<std::string> found;
        for (const std::string_view each : parts) {
            // Between spaces, "Hs (m)" is one heading.
            if (separator() == ' ' && !found.empty() && (each.starts_with('(') || each.starts_with('[')) &&
                !found.back().ends_with(')') && !found.back().ends_with(']')) {
                found.back() += text(" ", each);
            } else {
                found.emplace_back(each);
            }
        }
        if (separator() == ' ' && !spread_over_time(found)) {
            found = split_at_wide_gaps(words);
            spread_over_time(found);
        }
        while (found.size() > width() && found.back().empty()) found.pop_back();
        const bool fits = separator() == ' ' ? found.size() == width() : numeric_from(found.size()) == 0;
        return fits ? found : std::vector<std::string>{};
    }

    /// Between spaces, "1 Jan 2020 3:00 PM" has one or two headings. Returns whether they then match the columns.
    bool spread_over_time(std::vector<std::string>& headings) const {
        if (headings.empty() || headings.size() >= width()) return headings.size() == width();
        const std::size_t lacking = width() - headings.size();
        const std::vector<std::string_view> row = fields(full_row());
        if (lacking > 4 || lacking >= row.size() || is_numeric(lacking) ||
            std::none_of(row.begin(), row.begin() + to_index(lacking) + 1,
                         [](std::string_view each) { return each.find_first_of(":/-") != std::string_view::npos; }))
            return false;
        headings.insert(headings.begin() + 1, lacking, "");
        return true;
    }

    static std::vector<std::string> split_at_wide_gaps(std::string_view line) {
        std::vector<std::string> found;
        for (line = trimmed(line); !line.empty();) {
            const std::size_t end = std::min({line.find("  "), line.find('\t'), line.size()});
            found.emplace_back(line.substr(0, end));
            line = trimmed(line.substr(end));
        }
        return found;
    }

    static std::string bare_unit(std::string_view field) {
        const bool bracketed = field.size() > 1 && (field.starts_with('(') || field.starts_with('['));
        return std::string{bracketed ? field.substr(1, field.size() - 2) : field};
    }

    [[nodiscard]] std::ptrdiff_t unit_count(const std::vector<std::string>& found) const {
        std::ptrdiff_t known = 0;
        for (std::size_t k = 0; k < found.size(); ++k) known += is_numeric(k) && is_unit(found[k]) ? 1 : 0;
        return known;
    }

    // Rows that are longer than their header are faulty, most often from commas that are decimal marks.
    void keep_short_header(std::span<const text_line> above) {
        if (above.empty() || above.back().is_comment() || separator() == ' ') return;
        const std::vector<std::string_view> found = fields(above.back().text);
        if (found.size() < 2 ||
            std::ranges::any_of(found, [](std::string_view each) { return parse_number(each) || is_missing(each); }))
            return;
        for (const std::string_view each : found) labels_.push_back(label_from(each));
        narrow_to(found.size());
    }

    void read_headings(std::span<const text_line> above) {
        std::vector<std::vector<std::string>> candidates;
        for (auto line = above.rbegin(); line != above.rend() && line - above.rbegin() < 6 && candidates.size() < 2;
             ++line) {
            std::vector<std::string> found = heading_fields(*line);
            // A row that was commented out is no header, and nor is a remark below a real one.
            const bool is_remark = line->is_comment() && std::any_of(line, above.rend(), [&](const text_line& each) {
                                       return !each.is_comment() && is_heading(each) && !heading_fields(each).empty();
                                   });
            if (!found.empty() && !is_remark && numeric_census(line->text).words > 0)
                candidates.push_back(std::move(found));
        }
        if (candidates.empty()) {
            keep_short_header(above);
            return;
        }
        // Some headings, such as HR, are units too.
        const bool has_units = candidates.size() == 2 && 2 * unit_count(candidates[0]) >= numeric_from(0) &&
                               unit_count(candidates[0]) > unit_count(candidates[1]);
        for (const std::string& each : candidates[has_units ? 1 : 0]) labels_.push_back(label_from(each));
        for (std::size_t k = 0; has_units && k < std::min(labels_.size(), candidates[0].size()); ++k) {
            if (labels_[k].unit.empty()) labels_[k].unit = bare_unit(candidates[0][k]);
        }
    }

    std::vector<variable_label> labels_;
};

}  // namespace buffered_contours::detail
