#pragma once

#include <cstdint>
#include <map>

#include "read/table/column_choice.hpp"

namespace buffered_contours::detail {

/// Which columns to read. Those that are not `chosen` as variables may hold words, which become their word_code.
struct column_request {
    std::vector<std::size_t> chosen{};
    std::vector<std::size_t> others{};
    /// Whether the last of the others has a scatter table's weights.
    bool ends_in_weights = false;
};

/// The requested columns of a table's rows. The lists run in step.
struct raw_rows {
    /// By column, the chosen ones first, with NaN where a field says that it has no value.
    std::vector<std::vector<double>> values{};
    /// Empty if times are not read.
    std::vector<time_stamp> stamps{};
    std::vector<std::uint32_t> lines{};
    /// Lines that are not rows, by what they are instead.
    std::map<std::string, std::size_t> skipped{};
    /// The rows whose fields cannot be matched to the columns. Their values are NaN.
    std::vector<std::size_t> unclear{};
    /// Of the column of weights, as they are written.
    std::vector<std::string_view> weights{};
    /// The first few words, by their codes.
    std::map<double, std::string> words{};

    [[nodiscard]] std::vector<diagnostic> skipped_lines(const std::string& file) const {
        std::vector<diagnostic> found;
        found.reserve(skipped.size());
        for (const auto& [what, count] : skipped)
            found.push_back(warning(codes::lines_skipped,
                                    text(file, ": left out ", what, count > 1 ? text(" (", count, ")") : "")));
        return found;
    }
};

/// Keeps the first few words, by their codes.
inline double number_or_word(std::string_view field, std::map<double, std::string>& words) {
    constexpr std::size_t most_words = 100;
    if (const auto number = parse_number(field)) return *number;
    if (is_missing(field)) return not_a_number;
    if (words.size() < most_words) words.try_emplace(word_code(field), field.substr(0, 40));
    return word_code(field);
}

class row_reader {
public:
    /// `time` is null if times are not to be read.
    row_reader(const table_layout& table, const column_list& list, const time_columns* time, column_request request,
               std::string file)
        : table_{&table},
          list_{&list},
          time_{time},
          columns_{std::move(request.chosen)},
          others_{std::move(request.others)},
          has_weights_{request.ends_in_weights},
          file_{std::move(file)},
          full_row_{table.fields(table.full_row())} {}

    /// Throws input_error at a field that is no number, or at numbers that can be read in two ways.
    raw_rows read(std::span<const text_line> lines, decimal_mark mark) && {
        rows_.values.resize(columns_.size() + others_.size());
        for (std::vector<double>& each : rows_.values) each.reserve(lines.size());
        rows_.lines.reserve(lines.size());
        rows_.stamps.reserve(time_ != nullptr ? lines.size() : 0);
        const auto above = lines.first(table_->first_row());
        auto rows = lines.subspan(table_->first_row());
        while (!rows.empty() && is_footer(rows.back())) {
            if (!rows.back().is_comment())
                ++rows_.skipped[text("text below the table, from line ", rows.back().number)];
            rows = rows.first(rows.size() - 1);
        }
        if (!above.empty() && has_chosen_numbers(above.back()))
            ++rows_.skipped[text("line ", above.back().number, ", which has numbers but is unlike the rows below it")];
        for (const text_line& line : rows) {
            const auto repeats = [&](const text_line& each) { return each.text == line.text; };
            if (line.is_comment() || (above.size() < 200 && std::ranges::any_of(above, repeats))) continue;
            const bool is_placed = table_->split(line.text, fields_);
            if (is_summary(fields_)) {
                ++rows_.skipped[text("rows that start with \"", fields_[0].substr(0, 40),
                                     "\" where the others have a time or a number")];
            } else {
                add(line, is_placed);
            }
        }
        check_marks(mark);
        return std::move(rows_);
    }

private:
    struct mark_use {
        std::size_t line = 0;
        std::string example{};
        /// No number so far rules out that the mark groups thousands.
        bool may_group = true;
    };

    [[nodiscard]] bool has_chosen_numbers(const text_line& line) const {
        const std::vector<std::string_view> fields = table_->fields(line.text);
        return !line.is_comment() && std::ranges::all_of(columns_, [&](std::size_t k) {
            return k < fields.size() && parse_number(fields[k]);
        });
    }

    // "Mean" or "Total" where the other rows have a time, or no number at all.
    [[nodiscard]] bool is_footer(const text_line& line) const {
        const std::vector<std::string_view> fields = table_->fields(line.text);
        if (line.is_comment() || fields.empty()) return true;
        if (starts_with_digit(fields[0]) || parse_number(fields[0]) || (is_missing(fields[0]) && table_->is_numeric(0)))
            return false;
        const bool has_number =
            std::ranges::any_of(columns_, [&](std::size_t k) { return k < fields.size() && parse_number(fields[k]); });
        return !has_number || (!full_row_.empty() && starts_with_digit(full_row_[0]) && !has_digit(fields[0]));
    }

    /// Whether each field from `first` on has as many decimals as the full row has, `shift` fields further on.
    [[nodiscard]] bool is_written_like(std::size_t first, std::size_t shift) const {
        const auto decimals = [](std::string_view field) {
            return field.size() - std::min(field.find_last_of(".,"), field.size());
        };
        for (std::size_t k = first; k < fields_.size(); ++k) {
            if (decimals(fields_[k]) != decimals(full_row_[k + shift])) return false;
        }
        return true;
    }

    // Between single spaces an empty field leaves no trace. A short row is taken to lack its last fields only if its
    // numbers are written as that implies, and not as they would be if a chosen field were gone.
    [[nodiscard]] bool lacks_only_its_end() const {
        const std::size_t last = std::ranges::max(columns_);
        return last >= fields_.size() || (fields_.size() < full_row_.size() && is_written_like(0, 0) &&
                                          !is_written_like(last, full_row_.size() - fields_.size()));
    }

    // A subtotal. A word in a chosen column is an error instead.
    [[nodiscard]] bool is_summary(const std::vector<std::string_view>& fields) const {
        return !fields.empty() && !has_digit(fields[0]) && !full_row_.empty() && starts_with_digit(full_row_[0]) &&
               std::ranges::count(columns_, 0) == 0 && !is_missing(fields[0]);
    }

    void add(const text_line& line, bool is_placed) {
        const std::size_t width = table_->labels().empty() ? table_->width() : table_->labels().size();
        while (fields_.size() > width && fields_.back().empty()) fields_.pop_back();
        if (fields_.size() > std::max(width, table_->width())) {
            throw input_error{
                text(file_, ":", line.number, ": the row has ", fields_.size(), " fields, but the table has ", width,
                     table_->separator() == ',' ? "; if commas are decimal marks too, save it with semicolons" : "")};
        }
        const bool is_unclear =
            table_->separator() == ' ' && fields_.size() < table_->width() && !is_placed && !lacks_only_its_end();
        if (is_unclear) rows_.unclear.push_back(rows_.lines.size());
        for (std::size_t k = 0; k < columns_.size(); ++k) {
            rows_.values[k].push_back(is_unclear || columns_[k] >= fields_.size() ? not_a_number
                                                                                  : value_at(line, columns_[k]));
        }
        for (std::size_t k = 0; k < others_.size(); ++k)
            rows_.values[columns_.size() + k].push_back(
                others_[k] < fields_.size() ? number_or_word(fields_[others_[k]], rows_.words) : not_a_number);
        if (has_weights_) rows_.weights.push_back(others_.back() < fields_.size() ? fields_[others_.back()] : "");
        rows_.lines.push_back(static_cast<std::uint32_t>(line.number));
        if (time_ != nullptr) add_stamp(line);
    }

    // A row that was cut short has no values either, and is left out for that.
    void add_stamp(const text_line& line) {
        rows_.stamps.push_back(time_->stamp(fields_, dates_));
        if (rows_.stamps.back().is_present ||
            std::ranges::any_of(std::span{rows_.values}.first(columns_.size()),
                                [](const std::vector<double>& each) { return std::isnan(each.back()); }) ||
            std::ranges::any_of(time_->columns(),
                                [&](std::size_t k) { return k >= fields_.size() || is_missing(fields_[k]); }))
            return;
        throw unsettled_input{text(file_, ":", line.number, ": \"", time_->written(fields_),
                                   "\" is not a date and time; correct it, or do without the times"),
                              unsettled_input::option::ignore_times};
    }

    double value_at(const text_line& line, std::size_t column) {
        const std::string_view field = fields_[column];
        // Once a point is known to be a decimal mark, a plain number tells nothing new.
        if (point_.line > 0 && !point_.may_group) {
            if (const auto usual = read_double(field)) return *usual;
        }
        if (const auto number = parse_number(field)) {
            note_mark(field, line.number);
            return *number;
        }
        if (is_missing(field)) return not_a_number;
        throw input_error{text(file_, ":", line.number, ": ", list_->label(column).name, " is \"", field.substr(0, 60),
                               "\", but must be a number with no unit or thousands separator, or be left empty")};
    }

    void note_mark(std::string_view field, std::size_t line) {
        const std::size_t at = field.find_first_of(".,");
        const std::size_t start = field.find_first_of("0123456789");
        if (at == std::string_view::npos) {
            has_small_integers_ = has_small_integers_ || field.size() - start == 3;
            return;
        }
        mark_use& use = field[at] == ',' ? comma_ : point_;
        if (use.line == 0) use = {line, std::string{field}};
        use.may_group = use.may_group && field.size() == at + 4 && at > start && at <= start + 3 && field[start] != '0';
    }

    void check_marks(decimal_mark mark) const {
        const auto refuse = [&](const mark_use& use, std::string_view why) {
            throw input_error{text(file_, ":", use.line, ": \"", use.example, "\" ", why)};
        };
        if (mark == decimal_mark::point && comma_.line > 0)
            refuse(comma_, "has a comma, but the decimal mark is the point; remove any thousands separators");
        if (mark == decimal_mark::comma && point_.line > 0)
            refuse(point_, "has a point, but the decimal mark is the comma; remove any thousands separators");
        if (comma_.line > 0 && point_.line > 0) {
            refuse(comma_, text("has a comma, but \"", point_.example, "\" on line ", point_.line,
                                " has a point; use one decimal mark, and no thousands separators"));
        }
        if (mark != decimal_mark::detect) return;
        // A point is in doubt only beside whole numbers in the hundreds, as in 998 and 1.013.
        for (const mark_use* use : {&comma_, &point_}) {
            if (use->line > 0 && use->may_group && (use == &comma_ || has_small_integers_))
                throw unsettled_input{text(file_, ":", use->line, ": \"", use->example,
                                           "\" may have decimals or thousands; say which the decimal mark is"),
                                      unsettled_input::option::decimal};
        }
    }

    const table_layout* table_;
    const column_list* list_;
    const time_columns* time_;
    std::vector<std::size_t> columns_;
    std::vector<std::size_t> others_;
    bool has_weights_;
    std::string file_;
    raw_rows rows_;
    std::vector<std::string_view> full_row_;
    std::vector<std::string_view> fields_;
    date_memory dates_;
    mark_use comma_;
    mark_use point_;
    bool has_small_integers_ = false;
};

}  // namespace buffered_contours::detail
