#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/io/record.hpp>

#include <chrono>
#include <string>
#include <vector>

namespace buffered_contours {

/// It has numbers or words, one for each row.
struct data_column {
    /// As in a file: "Hs (m)". If the last column's is empty, the table has no header.
    std::string heading{};
    /// NaN where a value is missing.
    std::vector<double> numbers{};
    std::vector<std::string> words{};
    /// The numbers were floats, and stand for the decimals that those print as.
    bool is_single_precision = false;
};

/// A table that is already in memory. Its rows may be in any order, and repeat.
struct data_table {
    /// For messages.
    std::string name{};
    std::vector<data_column> columns{};
    /// In UTC, with sys_seconds::min() where one is missing. Without these, the columns may give the times.
    std::vector<std::chrono::sys_seconds> times{};
};

/// For read_record, which treats it as it would the same table in a file. Throws std::invalid_argument if it is empty,
/// or if its columns differ in length.
record_source source_from(data_table table);

/// As CSV, for the readers that take only text. Throws as source_from does.
decoded_text text_from(const data_table& table);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/io/impl/data_table.ipp>
#endif
