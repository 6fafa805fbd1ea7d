#pragma once

#include <buffered_contours/io/study.hpp>

#include <nlohmann/json.hpp>

#include "arguments.hpp"

// What the results of all commands share. A number that is not finite is written as null.
namespace bcontour {

using json = nlohmann::ordered_json;

inline json json_of(const Eigen::VectorXd& point) { return std::vector<double>{point.begin(), point.end()}; }
inline json json_of(const std::optional<double>& value) { return value ? json(*value) : json(nullptr); }

template <int N>
json json_of(const std::vector<Eigen::Matrix<double, N, 1>>& points) {
    json list = json::array();
    for (const auto& each : points) list.push_back(json_of(Eigen::VectorXd{each}));
    return list;
}

inline std::string written(const json& whole) {
    return whole.dump(-1, ' ', false, json::error_handler_t::replace) + '\n';
}

/// The format, the warnings and the variables.
json heading_of(const buffered_contours::study& found, const arguments& given);

/// Which contour it is.
json identity_of(const buffered_contours::any_contour<Eigen::Dynamic>& contour, const buffered_contours::study& found);

}  // namespace bcontour
