#pragma once

#include <buffered_contours/io/record.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <compare>
#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The rows of a record while it is read, and the account of those that are left out.
namespace buffered_contours::detail {

struct row_origin {
    /// Its place among the files.
    std::uint32_t file = 0;
    std::uint32_t line = 0;

    friend auto operator<=>(const row_origin&, const row_origin&) = default;
};

/// A reason in a row_ledger. Zero is none.
using row_fault = std::uint32_t;

/// Counts the rows that are left out, by their reasons.
class row_ledger {
public:
    explicit row_ledger(std::vector<std::string> files) : files_{std::move(files)} {}

    /// The words follow "rows where".
    row_fault reason(std::string_view code, const std::string& words) {
        const auto known = to_size(
            std::ranges::find(entries_, words, [](const entry& each) { return each.rows.reason; }) - entries_.begin());
        if (known == entries_.size()) entries_.push_back({{.reason = words, .code = std::string{code}}});
        return static_cast<row_fault>(known + 1);
    }

    void count(row_fault fault, row_origin row) {
        entry& own = entries_.at(fault - 1);
        own.first = own.rows.count++ == 0 ? row : std::min(own.first, row);
    }

    /// "file:line".
    [[nodiscard]] std::string place(row_origin row) const { return text(files_.at(row.file), ":", row.line); }

    [[nodiscard]] std::vector<dropped_rows> dropped() const {
        std::vector<dropped_rows> all;
        for (const entry& each : entries_) {
            if (each.rows.count > 0) all.emplace_back(each.rows).first = place(each.first);
        }
        return all;
    }

private:
    struct entry {
        dropped_rows rows;
        row_origin first{};
    };

    std::vector<std::string> files_;
    std::vector<entry> entries_;
};

/// The lists run in step. A row that has a fault lacks some value, and may still have others.
struct sea_rows {
    std::vector<variable_label> variables{};
    /// For each variable, with NaN where it has no usable value.
    std::vector<std::vector<double>> values{};
    /// These two are empty if they were not read.
    std::vector<std::chrono::sys_seconds> times{};
    std::vector<double> degrees{};
    std::vector<row_origin> origins{};
    std::vector<row_fault> faults{};

    [[nodiscard]] std::size_t size() const { return origins.size(); }

    [[nodiscard]] bool is_empty(std::size_t row) const {
        return std::ranges::all_of(values, [row](const std::vector<double>& each) { return std::isnan(each[row]); });
    }

    /// The row keeps its first fault.
    void discard(std::size_t variable, std::size_t row, row_fault why) {
        values[variable][row] = not_a_number;
        if (faults[row] == 0) faults[row] = why;
    }

    void discard(std::size_t row, row_fault why) {
        for (std::size_t k = 0; k < values.size(); ++k) discard(k, row, why);
    }

    /// Becomes these rows, which may repeat.
    void select(const std::vector<std::size_t>& rows) {
        for_each_list([&]<class T>(std::vector<T>& list) {
            std::vector<T> chosen(rows.size());
            std::ranges::transform(rows, chosen.begin(), [&](std::size_t row) { return list[row]; });
            list = std::move(chosen);
        });
    }

    /// Counts and removes the rows that have a fault and pass the test.
    template <std::predicate<std::size_t> Test>
    void drop_faulty(row_ledger& ledger, const Test& test) {
        std::vector<std::size_t> gone;
        for (std::size_t row = 0; row < size(); ++row) {
            if (faults[row] == 0 || !test(row)) continue;
            ledger.count(faults[row], origins[row]);
            gone.push_back(row);
        }
        if (gone.empty()) return;
        gone.push_back(size());
        for_each_list([&](auto& list) {
            auto end = list.begin() + to_index(gone.front());
            for (std::size_t k = 1; k < gone.size(); ++k)
                end = std::copy(list.begin() + to_index(gone[k - 1] + 1), list.begin() + to_index(gone[k]), end);
            list.erase(end, list.end());
        });
    }

    void drop_empty(row_ledger& ledger) {
        drop_faulty(ledger, [this](std::size_t row) { return is_empty(row); });
    }

    [[nodiscard]] std::vector<std::size_t> whole_rows() const {
        std::vector<std::size_t> found;
        found.reserve(size());
        for (std::size_t row = 0; row < size(); ++row) {
            if (faults[row] == 0) found.push_back(row);
        }
        return found;
    }

    [[nodiscard]] point_set<Eigen::Dynamic> points() const {
        point_set<Eigen::Dynamic> found(std::ssize(values), to_index(size()));
        for (std::size_t k = 0; k < values.size() && size() > 0; ++k)
            found.row(to_index(k)) = Eigen::RowVectorXd::Map(values[k].data(), found.cols());
        return found;
    }

private:
    template <std::invocable<std::vector<double>&> Change>
    void for_each_list(const Change& change) {
        for (std::vector<double>& each : values) change(each);
        if (!times.empty()) change(times);
        if (!degrees.empty()) change(degrees);
        if (origins.empty()) return;
        change(origins);
        change(faults);
    }
};

}  // namespace buffered_contours::detail
