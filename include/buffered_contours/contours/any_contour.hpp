#pragma once

#include <buffered_contours/contours/region_contour.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/geometry/detail/braced_queries.hpp>

#include <concepts>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace buffered_contours {

/// Points on any program's contour, as one list or as one for each piece. In the plane they are in order around it,
/// either way, and the first may be repeated.
template <int N>
struct contour_points {
    std::vector<std::vector<vector<N>>> pieces{};
};

/// A convex_contour or a region_contour, for lists that hold both. It has the members that they share.
template <int N>
class any_contour : public detail::braced_queries<any_contour<N>, N> {
public:
    using detail::braced_queries<any_contour, N>::contains;
    using detail::braced_queries<any_contour, N>::support;
    using detail::braced_queries<any_contour, N>::support_point;

    any_contour(convex_contour<N> contour) : held_{std::move(contour)} {}  // NOLINT(google-explicit-constructor)
    any_contour(region_contour<N> contour) : held_{std::move(contour)} {}  // NOLINT(google-explicit-constructor)

    /// One of these two is null.
    [[nodiscard]] const convex_contour<N>* convex() const { return std::get_if<0>(&held_); }
    [[nodiscard]] const region_contour<N>* region() const { return std::get_if<1>(&held_); }

    [[nodiscard]] contour_kind kind() const { return convex() ? convex()->kind() : region()->kind(); }
    [[nodiscard]] const std::string& method() const { return convex() ? convex()->method() : region()->method(); }
    [[nodiscard]] double exceedance_probability() const {
        return convex() ? convex()->exceedance_probability() : region()->exceedance_probability();
    }
    [[nodiscard]] Eigen::Index dimension() const { return convex() ? convex()->dimension() : region()->dimension(); }
    [[nodiscard]] std::optional<double> gap() const { return convex() ? convex()->gap() : region()->gap(); }
    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const {
        return convex() ? convex()->diagnostics() : region()->diagnostics();
    }

    [[nodiscard]] const std::vector<std::string>& warnings() const {
        return convex() ? convex()->warnings() : region()->warnings();
    }
    [[nodiscard]] const std::vector<vector<N>>& vertices() const {
        return convex() ? convex()->vertices() : region()->vertices();
    }
    [[nodiscard]] bool contains(const vector<N>& point) const {
        return convex() ? convex()->contains(point) : region()->contains(point);
    }
    [[nodiscard]] vector<N> support_point(const vector<N>& direction) const {
        return convex() ? convex()->support_point(direction) : region()->support_point(direction);
    }
    [[nodiscard]] double support(const vector<N>& direction) const { return direction.dot(support_point(direction)); }

private:
    std::variant<convex_contour<N>, region_contour<N>> held_;
};

namespace detail {

template <int N>
any_contour<N> as_any(const convex_contour<N>& contour) {
    return contour;
}
template <int N>
any_contour<N> as_any(const region_contour<N>& contour) {
    return contour;
}
template <int N>
any_contour<N> as_any(const any_contour<N>& contour) {
    return contour;
}

}  // namespace detail

/// A contour of any kind: a convex_contour, a region_contour or an any_contour.
template <class C>
concept Contour = requires(const C& contour) { detail::as_any(contour); };

/// The type of a contour's points.
template <Contour C>
using vertex_of = typename std::remove_cvref_t<decltype(std::declval<const C&>().vertices())>::value_type;

namespace detail {

template <int N>
convex_contour<Eigen::Dynamic> with_run_time_dimension(const convex_contour<N>& contour) {
    const auto points = [](const std::vector<vector<N>>& all) {
        return std::vector<Eigen::VectorXd>{all.begin(), all.end()};
    };
    const contour_data<N>& own = contour.data();
    contour_data<Eigen::Dynamic> data{own.kind,
                                      own.method,
                                      own.exceedance_probability,
                                      points(own.directions),
                                      own.levels,
                                      own.level_errors,
                                      points(own.boundary_points),
                                      own.mesh_error,
                                      {},
                                      own.warnings,
                                      own.diagnostics,
                                      own.gap};
    if (const auto& worst = own.worst_direction)
        data.worst_direction = {worst->direction, worst->level, worst->support, worst->exceedance_probability};
    std::vector<half_space<Eigen::Dynamic>> sides;
    for (const half_space<N>& each : contour.half_spaces()) sides.push_back({each.normal, each.offset});
    if (contour.vertices().empty()) return {std::move(data), {std::move(sides), contour.shape().status()}};
    return {std::move(data), polytope<Eigen::Dynamic>{
                                 {points(contour.vertices()), std::move(sides), contour.facets(), contour.volume()}}};
}

/// Whatever takes a contour of any kind is compiled for this one type.
template <Contour C>
any_contour<Eigen::Dynamic> erased(const C& contour) {
    auto whole = as_any(contour);
    if constexpr (std::same_as<vertex_of<C>, Eigen::VectorXd>) {
        return whole;
    } else {
        if (whole.convex() != nullptr) return with_run_time_dimension(*whole.convex());
        return region_contour<Eigen::Dynamic>{whole.region()->data()};
    }
}

template <Contour C>
std::vector<any_contour<Eigen::Dynamic>> erased(const std::vector<C>& contours) {
    std::vector<any_contour<Eigen::Dynamic>> all;
    all.reserve(contours.size());
    for (const C& each : contours) all.push_back(erased(each));
    return all;
}

/// One list, unless it is a region in the plane that has several pieces.
template <Contour C>
std::vector<std::vector<vertex_of<C>>> vertices_by_piece(const C& contour) {
    const auto whole = as_any(contour);
    if (whole.region() == nullptr || whole.dimension() != 2) return {contour.vertices()};
    std::vector<std::vector<vertex_of<C>>> pieces;
    auto first = contour.vertices().begin();
    for (const polygon& piece : whole.region()->pieces()) {
        pieces.emplace_back(first, first + std::ssize(piece));
        first += std::ssize(piece);
    }
    return pieces;
}

template <int N>
polygon corners_of(const std::vector<vector<N>>& vertices, Eigen::Index first = 0, Eigen::Index second = 1) {
    polygon corners;
    for (const vector<N>& each : vertices) corners.emplace_back(each[first], each[second]);
    return corners;
}

}  // namespace detail

/// The same contour with its variables in another order: the new variable k is the old `variables[k]`.
template <int N>
any_contour<N> reorder(const any_contour<N>& whole, const std::vector<Eigen::Index>& variables) {
    if (whole.convex() != nullptr) return reorder(*whole.convex(), variables);
    return reorder(*whole.region(), variables);
}

namespace detail {

template <int N>
std::vector<polygon> outlines_of_projection(const any_contour<N>& contour, Eigen::Index first, Eigen::Index second);

}  // namespace detail

/// The outlines of a contour's projection onto two of its variables, in either orientation. With more than two
/// variables, a region in several pieces has one outline around all of them.
template <Contour C>
std::vector<polygon> projected_outlines(const C& contour, Eigen::Index first, Eigen::Index second) {
    return detail::outlines_of_projection(detail::erased(contour), first, second);
}

namespace detail {

template <int N>
std::vector<polygon> outlines_of_slice(const any_contour<N>& contour, const fixed_variable& fixed);

}  // namespace detail

/// The outlines of the cut through a contour of three variables at a value of one. The other two keep their order.
/// Empty if the cut misses it.
template <Contour C>
std::vector<polygon> sliced_outlines(const C& contour, const fixed_variable& fixed) {
    return detail::outlines_of_slice(detail::erased(contour), fixed);
}

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/contours/impl/any_contour.ipp>
#endif
