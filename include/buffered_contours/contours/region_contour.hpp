#pragma once

#include <buffered_contours/contours/detail/boundary_chart.hpp>
#include <buffered_contours/contours/sections.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/geometry/detail/braced_queries.hpp>

#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {
namespace detail {

struct region_data {
    contour_kind kind = contour_kind::custom;
    std::string method{};
    double exceedance_probability = 0;
    /// In the plane, its samples are the corners of the pieces in turn.
    boundary_chart chart{};
    std::vector<polygon> pieces{};
    std::function<bool(const Eigen::VectorXd&)> contains{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
    std::optional<double> gap{};
};

/// Sets the gap, and adds a diagnostic if it is above the tolerance.
void measure_gap(region_data& data, double tolerance, bool was_chosen);

region_data reordered_region(region_data data, const std::vector<Eigen::Index>& variables);

}  // namespace detail

/// A contour that need not be convex, nor in one piece: IFORM, ISORM, buffered IFORM, highest density, or an AND
/// or OR curve. It has no half-spaces. It shares a copy of its model, so whatever that model refers to must outlive it.
template <int N>
class region_contour : public detail::braced_queries<region_contour<N>, N> {
public:
    using detail::braced_queries<region_contour, N>::contains;
    using detail::braced_queries<region_contour, N>::support;
    using detail::braced_queries<region_contour, N>::support_point;

    explicit region_contour(detail::region_data data) : data_{std::move(data)} {
        for (const detail::boundary_point& each : data_.chart.samples) vertices_.emplace_back(each.point);
    }

    [[nodiscard]] contour_kind kind() const { return data_.kind; }
    /// "rosenblatt", or "importance" where a density's level was sampled.
    [[nodiscard]] const std::string& method() const { return data_.method; }
    /// The Pe that it was made for. What it guarantees is another matter: see `audit`.
    [[nodiscard]] double exceedance_probability() const { return data_.exceedance_probability; }
    [[nodiscard]] Eigen::Index dimension() const { return vertices_.front().size(); }
    /// How far the true contour reaches beyond the vertices, as a fraction of the width: the most that was measured.
    [[nodiscard]] std::optional<double> gap() const { return data_.gap; }
    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const { return data_.diagnostics; }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return data_.warnings; }

    /// Points on the boundary. In the plane they are the corners of each piece in turn, and otherwise in no order.
    [[nodiscard]] const std::vector<vector<N>>& vertices() const { return vertices_; }
    /// In the plane, the largest first. Each runs counter-clockwise, and a hole clockwise. Empty for more variables.
    [[nodiscard]] const std::vector<polygon>& pieces() const { return data_.pieces; }

    /// By the model, and not by the vertices. The boundary counts as inside.
    [[nodiscard]] bool contains(const vector<N>& point) const {
        detail::check_point("contains", "the point", point, dimension());
        return data_.contains(point);
    }

    /// A point with the largest direction'v, found between the vertices by a local search.
    [[nodiscard]] vector<N> support_point(const vector<N>& direction) const {
        const Eigen::VectorXd unit = detail::unit_direction("support", direction, dimension());
        // A second start guards against two local maxima of nearly the same height.
        constexpr std::size_t starts = 2;
        return data_.chart.maximise([&](const Eigen::VectorXd& point) { return unit.dot(point); }, starts).point;
    }
    [[nodiscard]] double support(const vector<N>& direction) const { return direction.dot(support_point(direction)); }

    /// Of the pieces. Throws std::domain_error unless they are closed, and there are two variables.
    [[nodiscard]] double area() const
        requires(N == 2 || N == Eigen::Dynamic)
    {
        if (dimension() != 2) detail::reject("area", "the dimension", static_cast<double>(dimension()), "2");
        if (is_open_curve(kind())) throw std::domain_error{"area: an open curve has none"};
        return std::transform_reduce(pieces().begin(), pieces().end(), 0.0, std::plus{}, detail::signed_area);
    }

    [[nodiscard]] const detail::region_data& data() const { return data_; }

private:
    detail::region_data data_;
    std::vector<vector<N>> vertices_;
};

/// The same contour with its variables in another order: the new variable k is the old `variables[k]`.
template <int N>
region_contour<N> reorder(const region_contour<N>& whole, const std::vector<Eigen::Index>& variables) {
    return region_contour<N>{detail::reordered_region(whole.data(), variables)};
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/contours/impl/region_contour.ipp>
#endif
