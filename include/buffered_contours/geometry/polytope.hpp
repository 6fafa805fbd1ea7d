#pragma once

#include <buffered_contours/geometry/detail/braced_queries.hpp>
#include <buffered_contours/geometry/detail/linear_program.hpp>
#include <buffered_contours/geometry/detail/point_cloud.hpp>
#include <buffered_contours/geometry/half_space.hpp>

#include <Eigen/LU>

#include <algorithm>
#include <concepts>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours {

struct facet {
    /// Its half-space's place in the list that was intersected.
    std::size_t source = 0;
    /// Places in the polytope's vertices. In two and three dimensions they run counter-clockwise, seen from outside.
    std::vector<std::size_t> vertices{};
};

/// What an intersector finds. `half_spaces[k]` bounds `facets[k]`; redundant ones are left out.
template <int N>
struct polytope_boundary {
    std::vector<vector<N>> vertices{};
    std::vector<half_space<N>> half_spaces{};
    std::vector<facet> facets{};
    double volume = 0;
};

/// An intersection of half-spaces.
template <int N>
class polytope : public detail::braced_queries<polytope<N>, N> {
public:
    using detail::braced_queries<polytope, N>::contains;
    using detail::braced_queries<polytope, N>::support;
    using detail::braced_queries<polytope, N>::support_point;

    explicit polytope(polytope_boundary<N> boundary) : boundary_{std::move(boundary)} {
        detail::check_half_spaces("polytope", boundary_.half_spaces);
        if (boundary_.vertices.empty() || boundary_.facets.size() != boundary_.half_spaces.size()) {
            throw std::invalid_argument{"polytope: a boundary must have vertices, and one facet for each half-space"};
        }
        cloud_ = detail::point_cloud<N>{dimension()};
        for (const vector<N>& each : vertices()) cloud_.add(each);
    }

    /// One without vertices: it is empty, unbounded, or has too many to list. All the half-spaces are kept.
    polytope(std::vector<half_space<N>> half_spaces, extent status) : status_{status} {
        detail::check_half_spaces("polytope", half_spaces);
        boundary_.half_spaces = std::move(half_spaces);
        if constexpr (N != 2) {
            if (status == extent::bounded) {
                program_ = detail::support_by_program(boundary_.half_spaces);
            }
        }
    }

    [[nodiscard]] extent status() const { return status_; }
    [[nodiscard]] Eigen::Index dimension() const { return boundary_.half_spaces.front().normal.size(); }
    [[nodiscard]] bool has_vertices() const { return !boundary_.vertices.empty(); }

    /// In the plane they run counter-clockwise, and the first is not repeated.
    [[nodiscard]] const std::vector<vector<N>>& vertices() const { return boundary_.vertices; }
    [[nodiscard]] const std::vector<half_space<N>>& half_spaces() const { return boundary_.half_spaces; }
    [[nodiscard]] const std::vector<facet>& facets() const { return boundary_.facets; }

    /// The area in the plane. Zero if empty and infinite if unbounded. Throws std::domain_error if it is bounded but
    /// its vertices were not listed.
    [[nodiscard]] double volume() const {
        if (status_ != extent::bounded) return status_ == extent::empty ? 0 : detail::infinity;
        if (!has_vertices()) throw std::domain_error{"volume: it needs the vertices, and there were too many to list"};
        return boundary_.volume;
    }

    /// The boundary counts as inside. O(half-spaces).
    [[nodiscard]] bool contains(const vector<N>& point) const {
        detail::check_point("contains", "the point", point, dimension());
        return status_ != extent::empty &&
               std::ranges::all_of(half_spaces(), [&](const half_space<N>& each) { return each.contains(point); });
    }

    /// A point with the largest direction'v. O(vertices), or a linear program without them.
    /// Throws std::domain_error unless the polytope is bounded.
    [[nodiscard]] vector<N> support_point(const vector<N>& direction) const {
        detail::unit_direction("support", direction, dimension());
        if constexpr (N != 2) {
            if (program_) return program_(direction);
        }
        if (!has_vertices()) {
            throw std::domain_error{status_ == extent::empty ? "support: the polytope is empty"
                                                             : "support: the polytope is unbounded"};
        }
        return vertices()[cloud_.extent_along(direction).furthest];
    }

    /// The largest direction'v. The direction need not have unit length.
    [[nodiscard]] double support(const vector<N>& direction) const { return direction.dot(support_point(direction)); }

private:
    extent status_ = extent::bounded;
    polytope_boundary<N> boundary_;
    /// The vertices again, side by side in memory.
    detail::point_cloud<N> cloud_{1};
    /// Only where there are no vertices.
    detail::support_function<N> program_;
};

/// Turns half-spaces into a polytope.
template <class I, int N>
concept Intersector = requires(const I& intersector, const std::vector<half_space<N>>& half_spaces) {
    { intersector.intersect(half_spaces) } -> std::same_as<polytope<N>>;
};

}  // namespace buffered_contours
