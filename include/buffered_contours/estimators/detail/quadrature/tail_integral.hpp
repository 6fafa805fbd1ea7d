#pragma once

#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/lanes.hpp>

#include <array>
#include <concepts>
#include <span>
#include <vector>

namespace buffered_contours::detail {

struct variable_scale {
    double centre = 0;
    double width = 1;
    /// Its values at which the later variables have a narrow spike.
    std::vector<double> spikes{};
    /// For a spline, the scores from one knot to the next. Zero if panels need not end at any.
    double knot_spacing = 0;
};

/// What holds for every direction. Spans start at the variable in hand.
struct integral_setting {
    /// A probability that may be dropped, and its normal score.
    double negligible = 0;
    double negligible_score = 0;
    /// What is left of the squared radius in normal space within which the model must be valid.
    double valid_radius_squared = 0;
    std::span<const variable_scale> scales{};
    /// In normal scores.
    double widest_panel = 2;
    bool is_rough = false;
};

/// The normal tail is 4e-284 here, and underflows soon after.
inline constexpr double largest_score = 36;

}  // namespace buffered_contours::detail

// A tail integral nests one variable inside the next. This is what passes between them.
namespace buffered_contours::detail {

/// Over K variables, with Y = u'V and f its density.
template <int K>
struct tail_integral {
    /// P(Y > c), then E[V; Y > c].
    vector<K + 1> above = vector<K + 1>::Zero();
    /// f(c), then f(c) E[V | Y = c].
    vector<K + 1> at = vector<K + 1>::Zero();
    /// Of the probability, plus those of the means in units of each variable's width.
    double error = 0;
};

struct integral_query {
    std::span<const double> direction{};
    double level = 0;
    /// For each panel, as a probability.
    double tolerance = 0;
    bool with_means = false;
    /// A quick guess, with no means and no control of the error.
    bool is_coarse = false;
};

/// A tail_integral for each node of a panel.
template <int K>
struct node_integrals {
    std::array<lanes, to_size(K + 1)> above;
    std::array<lanes, to_size(K + 1)> at;
    lanes error;
};

/// The later variables given each node of a panel. The query's own level is not used.
template <class R>
concept NodeRow = requires(const R& row, const integral_query& query, const lanes& levels) {
    { row.integrate(query, levels) } -> std::same_as<node_integrals<R::count>>;
    { row.truncation_bound(query.direction, 1.0) } -> std::same_as<lanes>;
    { row.mean(Eigen::Index{}) } -> std::convertible_to<vector<R::count>>;
    { row.has_mean() } -> std::same_as<bool>;
};

}  // namespace buffered_contours::detail
