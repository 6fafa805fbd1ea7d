#pragma once

#include <buffered_contours/contours/detail/facet_sources.hpp>
#include <buffered_contours/contours/detail/level_table.hpp>
#include <buffered_contours/contours/detail/properness.hpp>
#include <buffered_contours/contours/detail/valid_levels.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>

#include <cmath>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Throws std::domain_error unless the polytope is bounded and has an inside. Warns if it has no vertices.
template <int N>
void check_shape(const polytope<N>& shape, contour_data<N>& data) {
    if (shape.status() == extent::unbounded) {
        throw std::domain_error{text("contour: the ", data.directions.size(),
                                     " directions leave a side open, so the contour is unbounded")};
    }
    if (shape.status() == extent::empty) {
        throw std::domain_error{text("contour: the ", name(data.kind),
                                     " contour is empty at an exceedance probability of ", data.exceedance_probability,
                                     ", since no point is inside all of its half-spaces")};
    }
    if (!shape.has_vertices()) {
        add_diagnostic(data, warning(codes::vertices_left_out,
                                     text("the vertices are left out: ", data.directions.size(), " half-spaces in ",
                                          shape.dimension(), " dimensions have too many to list")));
    }
}

template <int N>
contour_data<N> data_from(const level_table<N>& table, const direction_refinement<N>& refinement,
                          tail_source<N>& source, contour_kind kind, double probability) {
    contour_data<N> data{.kind = kind,
                         .method = source.method(),
                         .exceedance_probability = probability,
                         .directions = refinement.directions(),
                         .boundary_points = table.points,
                         .mesh_error = table.mesh_error};
    add_diagnostics(data, source.diagnostics(probability));
    for (const estimate& each : table.levels) {
        if (!std::isfinite(each.value)) {
            throw std::domain_error{text("contour: there is no ", name(kind), " contour, since ",
                                         kind == contour_kind::buffered
                                             ? "a variable's tail has no finite mean, or none that doubles can reach"
                                             : "a level overflows")};
        }
        data.levels.push_back(each.value);
        data.level_errors.push_back(each.error);
    }
    // Of the width. A level that has a density is good to 1e-6, so any limit between that and the width itself tells
    // the two apart.
    constexpr double ill_conditioned_error = 0.05;
    for (std::size_t k = 0; source.is_exact() && k < data.levels.size(); ++k) {
        if (!(data.level_errors[k] > ill_conditioned_error * table.widths[k])) continue;
        add_diagnostic(
            data,
            warning(codes::ill_conditioned,
                    "some levels are ill-conditioned: there is almost no probability around them, so the least change "
                    "in Pe moves them far, as where a rare component has a weight near Pe"));
        break;
    }
    if (!table.met_tolerance) {
        add_diagnostic(data, warning(codes::directions_ran_out,
                                     text("the directions ran out at ", data.directions.size(),
                                          ": between them the contour may be too large by ",
                                          digits{100 * table.mesh_error.value_or(0), 2}, "% of its width")));
    }
    return data;
}

/// Where the directions were refined, the mesh has measured the gap, and has said so if they ran out.
template <int N>
void add_gap(const polytope<N>& shape, const level_table<N>& table, const whitening<N>& transform,
             tail_source<N>& source, const contour_options& options, contour_data<N>& data) {
    data.gap = table.mesh_error;
    if (data.gap || shape.status() != extent::bounded) return;
    const bool was_chosen = options.directions > 0 || !options.given_directions.empty();
    if (transform.dimension() == 2) {
        data.gap = polygon_gap(table, data.directions);
    } else if constexpr (N != 2) {
        // A user's estimator need not know any direction but those that it was given.
        if (data.kind == contour_kind::custom && was_chosen) return;
        data.gap = probed_gap(shape, table, transform, source, data.exceedance_probability,
                              data.kind == contour_kind::buffered, workers_of(options));
    }
    if (data.gap <= options.tolerance) return;
    add_diagnostic(data,
                   gap_diagnostic(data.gap.value_or(0), was_chosen, "between its directions the polytope is too large",
                                  was_chosen ? "" : ", so do not design from its vertices; its levels are right"));
}

/// raise_to_valid, or null where no contour can be of that kind, so that it is not compiled.
template <int N>
using level_raiser = void (*)(contour_data<N>&, const level_table<N>&, const polytope<N>&, const whitening<N>&,
                              const intersect_function<N>&, const workers&);

/// One contour for each probability and kind, with the kinds running fastest. Each is the intersection, over the
/// directions u, of {v : u'v <= level(u)}. The level is the (1 - Pe)-quantile C(u) of u'V for a classical contour, and
/// E[u'V | u'V > C(u)] for a buffered one (Dahl and Huseby, sections 3.1 and 4). A user's intersector is not
/// taken to be thread safe.
template <int N>
std::vector<convex_contour<N>> assemble(tail_source<N>& source, const whitening<N>& transform,
                                        const std::vector<double>& probabilities,
                                        const std::vector<contour_kind>& kinds, const contour_options& options,
                                        const intersect_function<N>& intersector, bool is_thread_safe,
                                        level_raiser<N> raise) {
    const intersect_function<N> intersect = [&](const std::vector<half_space<N>>& sides) {
        return traced_to(sides, intersector(sides));
    };
    const direction_refinement<N> refinement{source, transform, probabilities, options};
    std::vector<contour_data<N>> all;
    all.reserve(probabilities.size() * kinds.size());
    for (std::size_t p = 0; p < probabilities.size(); ++p) {
        for (const contour_kind kind : kinds)
            all.push_back(data_from(refinement.table(p, kind == contour_kind::buffered), refinement, source, kind,
                                    probabilities[p]));
    }
    std::vector<std::unique_ptr<polytope<N>>> shapes(all.size());
    const workers run = workers_of(options);
    (is_thread_safe ? run : run.nested()).for_each(all.size(), [&](std::size_t k) {
        shapes[k] = std::make_unique<polytope<N>>(intersect(all[k].half_spaces()));
    });
    std::vector<convex_contour<N>> made;
    for (std::size_t k = 0; k < all.size(); ++k) {
        const contour_kind kind = all[k].kind;
        const level_table<N>& table = refinement.table(k / kinds.size(), kind == contour_kind::buffered);
        contour_data<N>& data = all[k];
        polytope<N>& shape = *shapes[k];
        add_gap(shape, table, transform, source, options, data);
        if (kind == contour_kind::valid && shape.status() != extent::unbounded) {
            raise(data, table, shape, transform, intersect, workers_of(options));
            shape = intersect(data.half_spaces());
        }
        check_shape(shape, data);
        const bool has_other_facets =
            std::ranges::any_of(shape.facets(), [&](const facet& each) { return each.source == data.levels.size(); });
        if (has_other_facets ||
            (kind == contour_kind::buffered ? !source.is_coherent() : kind != contour_kind::valid)) {
            properness_check<N>{source, transform, intersect, workers_of(options)}(data, shape, table.widths);
        }
        made.emplace_back(std::move(data), std::move(shape));
    }
    return made;
}

#define BUFFERED_CONTOURS_SIGNATURE(N)                                                                             \
    std::vector<convex_contour<(N)>> assemble<N>(tail_source<N>&, const whitening<N>&, const std::vector<double>&, \
                                                 const std::vector<contour_kind>&, const contour_options&,         \
                                                 const intersect_function<N>&, bool, level_raiser<N>)
BUFFERED_CONTOURS_PRECOMPILED(BUFFERED_CONTOURS_SIGNATURE);
#undef BUFFERED_CONTOURS_SIGNATURE

}  // namespace buffered_contours::detail
