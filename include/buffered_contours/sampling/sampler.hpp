#pragma once

#include <buffered_contours/core/errors.hpp>
#include <buffered_contours/distributions/distribution.hpp>

#include <concepts>
#include <cstddef>
#include <string>
#include <utility>

namespace buffered_contours {

/// Asks for points `first` to `first + count - 1` of a sample that is to serve this exceedance probability.
struct block_request {
    std::size_t first = 0;
    std::size_t count = 0;
    double exceedance_probability = 0;
};

/// In a sample of size S, a point stands for the probability coverage * weight / S.
template <int N>
struct sample_block {
    point_set<N> points{};
    /// One for each point, with a mean of one. Empty if all are one.
    Eigen::VectorXd weights{};
    /// The probability of the region that is drawn from, the same in every block. What is left out counts as inside
    /// the contour. It is given this way round because one minus a tiny coverage would lose its digits.
    double coverage = 1;
    /// The weight of the points that are missing because the model is invalid there, and the first one's error.
    double invalid_weight = 0;
    std::string invalid_reason{};
};

/// Hands out a sample in blocks. A point must depend on its index alone: a block may be asked for twice, and from any
/// thread. Points count as independent, unless a member `replicates()` says that the sample is made of that many
/// independent runs of equal length.
template <class S, class D>
concept Sampler =
    Distribution<D> && requires(const S& sampler, const D& distribution, double probability, block_request request) {
        { sampler.size(probability) } -> std::convertible_to<std::size_t>;
        { sampler.block(distribution, request) } -> std::same_as<sample_block<dimension_of<D>>>;
    };

namespace detail {

/// With m independent points in a tail, its probability has a relative standard error of 1 / sqrt(m): here a tenth.
inline constexpr double ample_tail_points = 100;

/// Taken off a sample size, as a fraction, before it is rounded up, so that a rounding error does not add a point.
inline constexpr double sample_size_rounding = 1e-12;

/// Allowed on a weight, as a fraction, so that a tail of exactly one point passes although its weight is rounded.
inline constexpr double weight_rounding = 1e-9;

/// Outside a sphere, half the squared radius is drawn from an exponential tail this many times as long as its own,
/// since a tail mean rests on the far points. A larger one leaves fewer points near the quantile.
inline constexpr double radial_stretch = 1.5;

/// The same block, with its dimension fixed or known only at run time.
template <int N, int From>
sample_block<N> resized(sample_block<From> block) {
    if constexpr (N == From) {
        return block;
    } else {
        return {block.points, std::move(block.weights), block.coverage, block.invalid_weight,
                std::move(block.invalid_reason)};
    }
}

/// Fills a block from `next(k, weight)`, setting aside the points at which the model is invalid.
template <int N, std::invocable<std::size_t, double&> Next>
sample_block<N> fill_block(Eigen::Index dimension, std::size_t count, bool weighted, const Next& next) {
    sample_block<N> block{point_set<N>(dimension, to_index(count)), Eigen::VectorXd(weighted ? to_index(count) : 0)};
    Eigen::Index filled = 0;
    for (std::size_t k = 0; k < count; ++k) {
        double weight = 1;
        try {
            block.points.col(filled) = next(k, weight);
            if (weighted) block.weights[filled] = weight;
            ++filled;
        } catch (const parameter_error& error) {
            block.invalid_weight += weight;
            if (block.invalid_reason.empty()) block.invalid_reason = error.what();
        }
    }
    block.points.conservativeResize(Eigen::NoChange, filled);
    if (weighted) block.weights.conservativeResize(filled);
    return block;
}

}  // namespace detail
}  // namespace buffered_contours
