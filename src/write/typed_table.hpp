#pragma once

#include <buffered_contours/fitting/extremes.hpp>
#include <buffered_contours/io/tables.hpp>

#include <concepts>
#include <functional>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <variant>
#include <vector>

// A result is listed once, as a typed table. Text and HTML show it rounded, and CSV and JSON with every digit.
namespace buffered_contours::detail {

/// A NaN is a number that is not known.
using table_cell =
    std::variant<std::monostate, double, std::size_t, std::string, Eigen::VectorXd, estimate, level_band>;

template <std::convertible_to<table_cell> T>
table_cell cell_of(const std::optional<T>& value) {
    return value ? table_cell{*value} : table_cell{};
}

/// What each format calls a column. A format leaves out a column for which it has no name.
struct typed_column {
    /// In JSON.
    std::string key{};
    /// For a person. A point has one for each variable.
    std::vector<std::string> headings{};
    /// In CSV. A band has two.
    std::vector<std::string> fields{};
    /// The significant digits that a person sees, and what stands for a value that is not known.
    int precision = 4;
    std::string blank{};
};

struct typed_table {
    std::vector<typed_column> columns{};
    std::vector<std::vector<table_cell>> rows{};
};

/// Adds rows of the same columns. With a label, each gets that in front, in a column of this name.
void append(typed_table& all, typed_table more, const std::string& column = "", const std::string& label = "");

/// For aligned_text or a page.
text_table rounded(const typed_table& table);
text_table without_empty_columns(text_table rows);

/// `start` goes in front of each line, and is already CSV.
void write_csv_fields(std::ostream& out, const typed_table& table, const std::string& start = "");
void write_csv_cells(std::ostream& out, const typed_table& table, const std::string& start = "");

void write_marked_csv(std::ostream& out, const study& found, const typed_table& table);
/// The CSV that `write` makes. That of a forced study gets a last column which says so.
void write_marked_csv(std::ostream& out, const study& found, const std::function<void(std::ostream&)>& write);

// The results that more than one format has.

typed_table design_rows(const design_table& design, const std::vector<variable_label>& variables);
typed_table wind_rows(const std::vector<wind_sea_state>& states, const study& found);
/// The observations at these places in the record.
typed_table state_rows(const record& source, std::span<const std::size_t> states);
typed_table check_rows(const fit_check& check);
typed_table second_opinion_rows(const study& found);
typed_table response_rows(const study& found);
/// A plan has no maxima.
typed_table run_rows(const Eigen::MatrixXd& states, const Eigen::VectorXd& maxima, const study& found);
/// Of the response at this place.
typed_table critical_state_rows(const study& found, std::size_t place);
typed_table return_value_rows(const study& found, const variable_extremes& own);
/// The wind's, where it was converted.
typed_table hub_rows(const study& found);
typed_table associated_rows(const study& found, const std::vector<associated_value>& values);
typed_table wave_rows(const study& found, const std::vector<single_wave_result>& waves);

}  // namespace buffered_contours::detail
