#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "read/dataset/conventions.hpp"

namespace buffered_contours::detail {

/// Several stations' rows along one dimension, as in chapter 9 of the CF conventions: one station after another with
/// a count for each, or in any order with each row's station.
class ragged_stations {
public:
    /// Nothing unless the rows along this dimension are such. The file must outlive the result.
    static std::optional<ragged_stations> of(const dataset& file, int rows) {
        for (const dataset_variable& each : file.variables) {
            if (!each.is_numeric() || each.dimensions.size() != 1) continue;
            if (each.attribute("sample_dimension").words == file.dimensions.at(rows).name && !each.has(rows))
                return ragged_stations{file, each, each.dimensions[0]};
            for (const auto& [key, dimension] : file.dimensions) {
                if (each.has(rows) && key != rows && each.attribute("instance_dimension").words == dimension.name)
                    return ragged_stations{file, each, key};
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] int dimension() const { return dimension_; }

    /// Those of so many rows that belong to other stations.
    [[nodiscard]] std::vector<std::size_t> rows_beside(std::size_t station, std::size_t rows) const {
        const std::vector<double> numbers = block_of(*file_, *key_, std::array{std::size_t{0}},
                                                     std::array{file_->dimensions.at(key_->dimensions[0]).size});
        const bool has_counts = key_->has(dimension_);
        double first = 0;
        for (std::size_t k = 0; has_counts && k < station; ++k) first += numbers[k];
        std::vector<std::size_t> found;
        for (std::size_t row = 0; row < rows; ++row) {
            const double place = static_cast<double>(row) - first;
            if (!(has_counts ? place >= 0 && place < numbers[station] : numbers[row] == static_cast<double>(station)))
                found.push_back(row);
        }
        return found;
    }

private:
    ragged_stations(const dataset& file, const dataset_variable& key, int dimension)
        : file_{&file}, key_{&key}, dimension_{dimension} {}

    const dataset* file_;
    const dataset_variable* key_;
    int dimension_;
};

}  // namespace buffered_contours::detail
