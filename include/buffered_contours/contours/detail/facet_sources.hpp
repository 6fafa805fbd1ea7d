#pragma once

#include <buffered_contours/geometry/polytope.hpp>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The same polytope, with each facet's source as its place among `sides`, or their number if it is none of them. An
/// intersector counts in the list that it intersected, which need not be the one that it was given.
template <int N>
polytope<N> traced_to(const std::vector<half_space<N>>& sides, polytope<N> shape) {
    const auto is_traced = [&](const facet& each, const half_space<N>& side) {
        return each.source < sides.size() && sides[each.source].offset == side.offset &&
               sides[each.source].normal == side.normal;
    };
    if (!shape.has_vertices() || std::ranges::equal(shape.facets(), shape.half_spaces(), is_traced)) return shape;
    std::multimap<double, std::size_t> by_offset;
    for (std::size_t k = 0; k < sides.size(); ++k) by_offset.emplace(sides[k].offset, k);
    polytope_boundary<N> boundary{shape.vertices(), shape.half_spaces(), shape.facets(), shape.volume()};
    for (std::size_t k = 0; k < boundary.facets.size(); ++k) {
        const half_space<N>& side = boundary.half_spaces[k];
        const auto [first, last] = by_offset.equal_range(side.offset);
        const auto same =
            std::find_if(first, last, [&](const auto& each) { return sides[each.second].normal == side.normal; });
        boundary.facets[k].source = same == last ? sides.size() : same->second;
    }
    return polytope<N>{std::move(boundary)};
}

}  // namespace buffered_contours::detail
