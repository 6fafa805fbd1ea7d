#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/detail/link_check.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

namespace buffered_contours {

/// A point or a direction, in the variables' own units and order. `N` may be Eigen::Dynamic.
template <int N>
using vector = Eigen::Matrix<double, N, 1>;

template <int N>
using square_matrix = Eigen::Matrix<double, N, N>;

/// Many points, one to a column.
template <int N>
using point_set = Eigen::Matrix<double, N, Eigen::Dynamic>;

/// An Eigen column vector of doubles that owns its numbers.
template <class V>
concept Vector = std::same_as<V, vector<V::RowsAtCompileTime>>;

namespace detail {

/// T itself. A compiler works out the type of every Eigen expression that it can as it reads a template, and that takes
/// most of its time. A type that seems to depend on N waits until the template is used.
template <class T, int N>
using deferred = std::conditional_t<(N >= Eigen::Dynamic), T, void>;

// Eigen counts with a signed type and the standard library with an unsigned one.
constexpr std::size_t to_size(Eigen::Index index) { return static_cast<std::size_t>(index); }
constexpr Eigen::Index to_index(std::size_t size) { return static_cast<Eigen::Index>(size); }

/// The places of these keys from the lowest up, and of equal ones in turn. Each sort of another type would take as long
/// again to compile.
inline std::vector<std::size_t> rising_order(const std::vector<double>& keys) {
    std::vector<std::pair<double, std::size_t>> ranked(keys.size());
    for (std::size_t k = 0; k < keys.size(); ++k) ranked[k] = {keys[k], k};
    std::ranges::sort(ranked);
    std::vector<std::size_t> places(keys.size());
    for (std::size_t k = 0; k < keys.size(); ++k) places[k] = ranked[k].second;
    return places;
}

/// The dimension at which the methods work on N variables: the compiled library has them for three dimensions alone.
template <int N>
#ifdef BUFFERED_CONTOURS_COMPILED
inline constexpr int working_dimension = N == 2 || N == 3 ? N : Eigen::Dynamic;
#else
inline constexpr int working_dimension = N;
#endif

}  // namespace detail
}  // namespace buffered_contours
