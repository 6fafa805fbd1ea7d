#pragma once

#include <buffered_contours/core/vector.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "read/table/fields.hpp"

namespace buffered_contours::detail {

/// Where the columns of a table between spaces lie along its lines. There, only its place shows which cell is blank.
class fixed_columns {
public:
    fixed_columns() = default;

    /// Each column is a stretch that some row fills. There are none unless the rows line up.
    explicit fixed_columns(std::span<const std::string_view> rows) {
        std::vector<std::string_view> fields;
        std::vector<stretch> all;
        for (const std::string_view row : rows) {
            if (row.find('\t') != std::string_view::npos) return;
            split_fields(row, ' ', fields);
            for (const std::string_view each : fields) all.push_back(stretch_of(each, row));
        }
        std::ranges::sort(all, {}, &stretch::start);
        for (const stretch each : all) {
            if (columns_.empty() || each.start > columns_.back().end) columns_.push_back(each);
            columns_.back().end = std::max(columns_.back().end, each.end);
        }
        std::size_t fewest = size();
        std::size_t most = 0;
        for (const std::string_view row : rows) {
            split_fields(row, ' ', fields);
            fewest = std::min(fewest, fields.size());
            most = std::max(most, fields.size());
            if (!place(row, fields)) columns_.clear();
        }
        // A few rows of the same length may be indented differently. More would take a short ragged table for fixed
        // columns.
        constexpr std::size_t few_rows = 8;
        if (fewest == most && most != size() && rows.size() < few_rows) columns_.clear();
    }

    [[nodiscard]] std::size_t size() const { return columns_.size(); }

    /// Puts an empty field for each blank cell before the last full one. The fields are views of the line. They stay as
    /// they are, and the result is false, unless each has a column to itself.
    bool place(std::string_view line, std::vector<std::string_view>& fields) const {
        std::vector<std::string_view> placed;
        placed.reserve(size());
        for (const std::string_view each : fields) {
            const std::size_t column = column_at(stretch_of(each, line));
            if (column == size() || column < placed.size()) return false;
            placed.resize(column);
            placed.push_back(each);
        }
        fields = std::move(placed);
        return true;
    }

    /// The words of a line that stand over each column. Others are left out.
    [[nodiscard]] std::vector<std::string> words_over(std::string_view line) const {
        std::vector<std::string> found(size());
        for (const word& each : words_in(line)) {
            const std::size_t column = column_at(each.place);
            if (column < size()) found[column] += text(found[column].empty() ? "" : " ", each.text);
        }
        return found;
    }

    /// Takes the line as the header, if each column that is `named` then has a heading. A heading with nothing below it
    /// adds a column. Headings stand over their values or, failing that, start to the left of them.
    bool take_header(std::string_view line, const std::vector<bool>& named) {
        const std::vector<word> words = words_in(line);
        for (const bool from_left : {false, true}) {
            std::vector<stretch> columns = columns_;
            std::vector<bool> has_heading(size(), false);
            for (std::size_t k = 0; k < words.size(); ++k) {
                stretch own = words[k].place;
                if (from_left) own.end = k + 1 < words.size() ? words[k + 1].place.start - 1 : std::string_view::npos;
                const std::size_t column = column_at(own);
                if (column == size()) {
                    columns.push_back(words[k].place);
                    continue;
                }
                has_heading[column] = true;
                if (from_left) columns[column].start = std::min(columns[column].start, own.start);
            }
            const auto lacks = [&](bool is_named, bool has) { return is_named && !has; };
            const std::size_t common = std::min(named.size(), size());
            if (!std::equal(named.begin(), named.begin() + to_index(common), has_heading.begin(), std::not_fn(lacks)))
                continue;
            std::ranges::sort(columns, {}, &stretch::start);
            columns_ = std::move(columns);
            return true;
        }
        return false;
    }

private:
    struct stretch {
        std::size_t start;
        std::size_t end;
    };

    struct word {
        std::string_view text;
        stretch place;
    };

    static stretch stretch_of(std::string_view field, std::string_view line) {
        const auto start = to_size(field.data() - line.data());
        return {start, start + field.size()};
    }

    /// Their places count characters and not bytes, since a heading may have a degree sign.
    static std::vector<word> words_in(std::string_view line) {
        std::vector<word> found;
        std::size_t character = 0;
        const std::size_t first = std::min(line.find_first_not_of("#%/ "), line.size());
        for (std::size_t at = 0; at < line.size(); ++at) {
            if (at >= first && line[at] != ' ') {
                if (at == first || line[at - 1] == ' ')
                    found.push_back({line.substr(at, line.find(' ', at) - at), {character, character}});
                found.back().place.end = character + 1;
            }
            const bool goes_on = at + 1 < line.size() && (static_cast<unsigned char>(line[at + 1]) & 0xC0U) == 0x80U;
            character += goes_on ? 0 : 1;
        }
        return found;
    }

    /// The one that it overlaps most, or size() if there is none.
    [[nodiscard]] std::size_t column_at(stretch own) const {
        std::size_t best = size();
        std::size_t most = 0;
        for (auto each = std::ranges::upper_bound(columns_, own.start, {}, &stretch::end);
             each != columns_.end() && each->start < own.end; ++each) {
            const std::size_t overlap = std::min(own.end, each->end) - std::max(own.start, each->start);
            if (overlap > most) best = to_size(each - columns_.begin());
            most = std::max(most, overlap);
        }
        return best;
    }

    std::vector<stretch> columns_;
};

}  // namespace buffered_contours::detail
