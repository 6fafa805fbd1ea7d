#pragma once

#include <buffered_contours/io/record.hpp>

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "read/table/row_reader.hpp"

// What every format of record gives: a list of columns, and the rows of any of them.
namespace buffered_contours::detail {

/// Rows that a file itself casts doubt on.
struct marked_rows {
    enum class verdict : std::uint8_t { unclear, elsewhere, bad, suspect };

    verdict kind = verdict::bad;
    /// It follows "rows where".
    std::string reason{};
    /// Rising.
    std::vector<std::size_t> rows{};
    /// Its place among the chosen columns, if the doubt is about one alone.
    std::optional<std::size_t> variable{};
};

/// The lists of values, lines and times run in step.
struct source_rows {
    /// As in raw_rows.
    std::vector<std::vector<double>> values{};
    /// In a file without lines, each row's place from one.
    std::vector<std::uint32_t> lines{};
    bool has_times = false;
    /// no_time where it is missing.
    std::vector<std::chrono::sys_seconds> times{};
    std::vector<marked_rows> marks{};
    std::map<double, std::string> words{};
    /// How the file was understood, for a person.
    std::string layout{};
    std::optional<grid_point> point{};
    /// Where the file says that all its rows were measured.
    std::optional<position> site{};
    std::vector<diagnostic> diagnostics{};
};

/// One class of a scatter table's variable.
struct value_class {
    double lower = 0;
    double centre = 0;
    double upper = 0;
    /// Its label has no upper edge, so that one is assumed.
    bool is_open = false;
};

class column_source {
public:
    explicit column_source(std::string name) : name_{std::move(name)} {}
    column_source(const column_source&) = delete;
    column_source(column_source&&) = delete;
    column_source& operator=(const column_source&) = delete;
    column_source& operator=(column_source&&) = delete;
    virtual ~column_source() = default;

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] virtual const column_list& columns() const = 0;
    [[nodiscard]] virtual source_rows read(const column_request& request) const = 0;

    /// The column of weights, if the file is laid out as a scatter table.
    [[nodiscard]] virtual std::optional<std::size_t> weights() const { return std::nullopt; }
    /// The classes whose centres a column holds, rising, if the file gives their edges.
    [[nodiscard]] virtual std::vector<value_class> classes(std::size_t /*column*/) const { return {}; }

private:
    std::string name_;
};

/// "column 2" or "columns 2, 3".
inline std::string positions_text(const std::vector<std::size_t>& columns) {
    std::string words = columns.size() == 1 ? "column " : "columns ";
    for (std::size_t k = 0; k < columns.size(); ++k) words += text(k == 0 ? "" : ", ", columns[k] + 1);
    return words;
}

/// The requested ones of columns that are all in memory.
inline std::vector<std::vector<double>> requested_columns(const std::vector<std::vector<double>>& all,
                                                          const column_request& request) {
    std::vector<std::vector<double>> found;
    for (const auto* const list : {&request.chosen, &request.others}) {
        for (const std::size_t each : *list) found.push_back(all.at(each));
    }
    return found;
}

}  // namespace buffered_contours::detail
