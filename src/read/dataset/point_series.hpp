#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <string>
#include <vector>

#include "read/dataset/nearest_point.hpp"

namespace buffered_contours::detail {

/// One variable at one place. What dimensions remain beside time, such as depth, are its layers.
class point_series {
public:
    /// The file and the variable must outlive it. Throws input_error if there are too many layers.
    point_series(const dataset& file, const dataset_variable& variable, int time, const grid_place& place)
        : file_{&file}, variable_{&variable}, coding_{variable} {
        // More depths than a mooring has. Beyond it, the dimension is one of frequencies or of places.
        constexpr std::size_t most_layers = 200;
        for (const int each : variable.dimensions) {
            const bool is_layer = each != time && !place.contains(each);
            if (each == time) time_axis_ = start_.size();
            start_.push_back(place.contains(each) ? place.at(each) : 0);
            count_.push_back(is_layer ? file.dimensions.at(each).size : 1);
            if (count_.back() == 1) continue;
            layer_dimension_ = each;
            if (count_.back() > most_layers || layers_ * count_.back() > most_layers || count_.back() == 0)
                refuse_layers();
            layers_ *= count_.back();
            if (std::ranges::count(variable.dimensions.begin(), variable.dimensions.begin() + std::ssize(count_),
                                   time) > 0)
                inner_layers_ *= count_.back();
        }
        length_ = file.dimensions.at(time).size;
    }

    [[nodiscard]] const value_coding& coding() const { return coding_; }

    [[nodiscard]] bool has_value_at(std::size_t time) const {
        return std::ranges::any_of(block(time, 1), [&](double each) { return !std::isnan(coding_.value(each)); });
    }

    /// The layer to read at each time. Where only one at a time has a value, as for waves on a mooring's depth axis or
    /// ERA5's expver, it is that one. Otherwise it is the fullest, which is allowed only for heights and depths.
    [[nodiscard]] std::vector<std::uint8_t> choose_layers(std::vector<diagnostic>& diagnostics) const {
        std::vector<std::uint8_t> chosen(length_, 0);
        if (layers_ == 1) return chosen;
        std::vector<std::size_t> filled(layers_, 0);
        std::vector<double> seen(length_, not_a_number);
        bool do_differ = false;
        for_each_value([&](std::size_t time, std::size_t layer, double raw) {
            if (std::isnan(coding_.value(raw))) return;
            ++filled[layer];
            do_differ = do_differ || (!std::isnan(seen[time]) && seen[time] != raw);
            if (std::isnan(seen[time])) chosen[time] = static_cast<std::uint8_t>(layer);
            seen[time] = raw;
        });
        if (!do_differ) return chosen;
        const std::string& name = file_->dimensions.at(layer_dimension_).name;
        if (!has_any(folded(name), "dep height lev alt") && folded(name) != "z") refuse_layers();
        const auto fullest = std::ranges::max_element(filled) - filled.begin();
        std::ranges::fill(chosen, static_cast<std::uint8_t>(fullest));
        diagnostics.push_back(warning(codes::column_in_doubt,
                                      text(file_->name, ": ", variable_->name, " has values at several levels of \"",
                                           name, "\"; took level ", fullest + 1, " of ", layers_)));
        return chosen;
    }

    /// As they are stored. With one layer, that is read whatever is chosen.
    [[nodiscard]] std::vector<double> raw_values(const std::vector<std::uint8_t>& chosen) const {
        std::vector<double> found(length_, not_a_number);
        for_each_value([&](std::size_t time, std::size_t layer, double raw) {
            if (layers_ == 1 || layer == chosen[time]) found[time] = raw;
        });
        return found;
    }

private:
    [[noreturn]] void refuse_layers() const {
        const dataset_dimension& own = file_->dimensions.at(layer_dimension_);
        throw input_error{
            text(file_->name, ": ", variable_->name, " has ", own.size, " values along \"", own.name,
                 "\" at each time, and no position tells them apart; save one of them to a file of its own")};
    }

    [[nodiscard]] std::vector<double> block(std::size_t first, std::size_t times) const {
        std::vector<std::size_t> start = start_;
        std::vector<std::size_t> count = count_;
        start[time_axis_] = first;
        count[time_axis_] = times;
        return block_of(*file_, *variable_, start, count);
    }

    template <std::invocable<std::size_t, std::size_t, double> Visit>
    void for_each_value(const Visit& visit) const {
        // HDF5 keeps some kilobytes for each chunk in a request, and unpacks a large chunk anew for each request.
        constexpr std::size_t chunks_at_once = 512;
        constexpr std::size_t most_times = 1U << 17U;
        const std::vector<std::size_t>& chunks = variable_->chunk_lengths;
        const std::size_t step =
            chunks.empty()
                ? most_times / layers_
                : std::min(chunks_at_once * std::clamp<std::size_t>(chunks.at(time_axis_), 1, most_times), most_times);
        for (std::size_t first = 0; first < length_; first += step) {
            const std::size_t times = std::min(step, length_ - first);
            const std::vector<double> values = block(first, times);
            for (std::size_t k = 0; k < values.size(); ++k)
                visit(first + k / inner_layers_ % times,
                      k / (inner_layers_ * times) * inner_layers_ + k % inner_layers_, values[k]);
        }
    }

    const dataset* file_;
    const dataset_variable* variable_;
    value_coding coding_;
    std::vector<std::size_t> start_;
    std::vector<std::size_t> count_;
    std::size_t time_axis_ = 0;
    std::size_t length_ = 0;
    std::size_t layers_ = 1;
    /// Those of the dimensions that come after time.
    std::size_t inner_layers_ = 1;
    int layer_dimension_ = 0;
};

}  // namespace buffered_contours::detail
