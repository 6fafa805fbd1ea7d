#pragma once

#include <buffered_contours/fitting/detail/ranked_sample.hpp>

#include <boost/sort/spreadsort/float_sort.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INLINE void sort_values(std::vector<double>& values) {
    const auto positive = std::partition(values.begin(), values.end(), [](double x) { return std::signbit(x); });
    boost::sort::spreadsort::float_sort(values.begin(), positive);
    boost::sort::spreadsort::float_sort(positive, values.end());
}

BUFFERED_CONTOURS_INLINE std::vector<rank_group> rank_groups(std::span<const double> sorted) {
    // A group's distance from the nearer end, over its size. A larger ratio is more exact, and slower.
    constexpr std::size_t distance_per_member = 200;
    std::vector<rank_group> groups;
    const auto size = static_cast<double>(sorted.size());
    for (std::size_t first = 0; first < sorted.size();) {
        const auto members = sorted.subspan(
            first, std::max<std::size_t>(1, std::min(first, sorted.size() - first) / distance_per_member));
        const auto count = static_cast<double>(members.size());
        groups.push_back({std::accumulate(members.begin(), members.end(), 0.0) / count,
                          (static_cast<double>(first) + count / 2) / size, count});
        first += members.size();
    }
    return groups;
}

BUFFERED_CONTOURS_INLINE shape_moments moments_of(std::span<const double> values, std::span<const double> weights) {
    const auto average = [&](const auto& term) {
        double sum = 0;
        double total = 0;
        for (std::size_t k = 0; k < values.size(); ++k) {
            const double weight = weights.empty() ? 1 : weights[k];
            sum += weight * term(values[k]);
            total += weight;
        }
        return sum / total;
    };
    const double mean = average([](double x) { return x; });
    const double sd = std::sqrt(average([&](double x) { return (x - mean) * (x - mean); }));
    return {mean, sd, average([&](double x) { return (x - mean) * (x - mean) * (x - mean); }) / (sd * sd * sd)};
}

BUFFERED_CONTOURS_INLINE std::size_t lift_zeros(std::vector<double>& values, std::string_view owner) {
    double smallest = infinity;
    for (const double each : values) {
        if (each < 0)
            throw std::domain_error{text(owner, ": a value is ", each, ", but this family has none below zero")};
        if (each > 0) smallest = std::min(smallest, each);
    }
    if (smallest == infinity) throw std::domain_error{text(owner, ": every value is zero")};
    const auto zeros = to_size(std::ranges::count(values, 0.0));
    std::ranges::replace(values, 0.0, smallest / 2);
    return zeros;
}

}  // namespace buffered_contours::detail
