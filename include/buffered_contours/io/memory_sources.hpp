#pragma once

#include <buffered_contours/io/record.hpp>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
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

enum class stored_type : std::uint8_t {
    other,
    int8,
    uint8,
    int16,
    uint16,
    int32,
    uint32,
    int64,
    uint64,
    float32,
    float64
};

/// Words or numbers.
struct dataset_attribute {
    stored_type type = stored_type::other;
    std::string words{};
    std::vector<double> numbers{};
};

struct dataset_variable {
    /// Different for each variable. Among those of one quantity, the lowest is preferred.
    int id = 0;
    std::string name{};
    stored_type type = stored_type::other;
    /// Keys of the dataset's dimensions.
    std::vector<int> dimensions{};
    std::map<std::string, dataset_attribute, std::less<>> attributes{};
    /// How many places along each dimension are stored together. Empty if it is not stored in chunks.
    std::vector<std::size_t> chunk_lengths{};

    [[nodiscard]] bool is_numeric() const { return type != stored_type::other; }
    [[nodiscard]] bool has(int dimension) const { return std::ranges::count(dimensions, dimension) > 0; }

    /// Empty if it has no such attribute.
    [[nodiscard]] const dataset_attribute& attribute(std::string_view key) const {
        static const dataset_attribute none;
        const auto found = attributes.find(key);
        return found == attributes.end() ? none : found->second;
    }
};

struct dataset_dimension {
    std::string name{};
    std::size_t size = 0;
};

/// Named arrays with attributes, as NetCDF has them, from any store. It is read by the CF conventions.
struct dataset {
    /// For messages.
    std::string name{};
    std::map<int, dataset_dimension> dimensions{};
    std::vector<dataset_variable> variables{};
    /// A block of a numeric variable, as it is stored: not unpacked, and with its fill values. The last dimension runs
    /// fastest.
    std::function<std::vector<double>(const dataset_variable& variable, std::span<const std::size_t> start,
                                      std::span<const std::size_t> count)>
        block{};
};

namespace detail {

/// The options must outlive the result.
std::shared_ptr<const column_source> columns_in(dataset arrays, const record_options& options);

}  // namespace detail

/// For read_record, which reads it as it does a NetCDF file. Only the blocks that it needs are asked for.
inline record_source source_from(const dataset& arrays) {
    return {arrays.name, [arrays](const record_options& options) { return detail::columns_in(arrays, options); }};
}

}  // namespace buffered_contours
