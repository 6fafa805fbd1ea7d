#pragma once

#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/text.hpp>
#include <buffered_contours/rare_events/detail/limit_state_component.hpp>

#include <concepts>
#include <functional>
#include <stdexcept>
#include <utility>

namespace buffered_contours {

/// The paper's g: a function of the variables that is above zero where the structure fails. With an executor, it is
/// called from several threads at once. Whatever it throws reaches the caller unchanged.
template <class G, class Point>
concept PerformanceFunction = requires(const G& performance, const Point& point) {
    { performance(point) } -> std::convertible_to<double>;
};

/// A g that is quicker for many points at once. Samples are given to it in blocks, and searches give it one point at a
/// time. The results are those of the same g taken point by point.
class vectorised_performance {
public:
    /// The function takes one point to a column, and gives a value for each.
    explicit vectorised_performance(std::function<Eigen::VectorXd(const Eigen::MatrixXd&)> function)
        : function_{std::move(function)} {}

    /// Throws std::invalid_argument if the function gives another number of values.
    [[nodiscard]] Eigen::VectorXd values(const Eigen::MatrixXd& points) const {
        Eigen::VectorXd found = function_(points);
        if (found.size() != points.cols())
            throw std::invalid_argument{
                detail::text("the performance function gave ", found.size(), " values for ", points.cols(), " points")};
        return found;
    }

    double operator()(const Eigen::VectorXd& point) const { return values(point)[0]; }

private:
    std::function<Eigen::VectorXd(const Eigen::MatrixXd&)> function_;
};

namespace detail {

/// Null unless it is one, or a std::function that holds one.
template <int N, PerformanceFunction<vector<N>> G>
const vectorised_performance* as_vectorised(const G& performance) {
    if constexpr (std::same_as<G, vectorised_performance>) {
        return &performance;
    } else if constexpr (std::same_as<G, std::function<double(const Eigen::VectorXd&)>>) {
        return performance.template target<vectorised_performance>();
    } else {
        return nullptr;
    }
}

template <int N, PerformanceFunction<vector<N>> G>
double checked_performance(const G& performance, const vector<N>& point) {
    const double value = performance(point);
    if (std::isnan(value)) throw not_a_number_at(point);
    return value;
}

}  // namespace detail
}  // namespace buffered_contours
