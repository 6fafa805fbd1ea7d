#pragma once

#include <buffered_contours/detail/lanes.hpp>
#include <buffered_contours/distributions/detail/lane_tails.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

// The tails of a quantile_spline in each lane, by the formulas of spline_piece and quantile_spline::outer_mean. The
// table has these rows for each piece, from the piece -1: the cubic's a_0 to a_3, and then the sums of g^3 J_j I_3 over
// the knots below the piece and over those above it.
namespace buffered_contours::detail {

inline constexpr std::size_t spline_rows = 6;
/// Mills' ratio is not needed beyond this score, where the density is 1e-298.
inline constexpr double furthest_spline_score = 37;

/// I_3(|w|) = phi(v) (2 + v^2 - v (3 + v^2) R(v)), for v = |w| and Mills' ratio R.
template <std::same_as<lanes> Lanes>
Lanes third_excess_moment(const Lanes& scores) {
    const Lanes v = scores.abs().min(furthest_spline_score);
    return normal_density(v) * (2 + v.square() - v * (3 + v.square()) * mills_ratio(v));
}

template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL void tabulate_splines(lane_distributions& of, const Lanes& /*lowest*/,
                                               const Lanes& /*highest*/) {
    const std::vector<Lanes> values = std::exchange(of.table, {});
    const std::size_t count = values.size();
    of.table.resize(spline_rows * (count + 1));
    const auto row = [&](std::size_t piece, std::size_t k) -> Lanes& { return of.table[spline_rows * piece + k]; };
    const auto difference = [&](std::size_t piece) -> Lanes {
        const std::size_t k = std::clamp<std::size_t>(piece, 2, count) - 2;
        return values[k + 1] - values[k];
    };
    for (std::size_t piece = 0; piece <= count; ++piece) {
        const Lanes before = difference(piece);
        const Lanes own = difference(piece + 1);
        row(piece, 0) = values[std::max<std::size_t>(piece, 1) - 1] + (own - before) * (1.0 / 6);
        row(piece, 1) = (own + before) * 0.5;
        row(piece, 2) = (own - before) * 0.5;
        row(piece, 3) = ((difference(piece + 2) - own) - (own - before)) * (1.0 / 6);
    }
    row(0, 4).setZero();
    // Without links, every lane has its knots at the same scores, and one set of lanes serves many knots.
    const bool are_alike = (of.location == of.location[0]).all() && (of.scale == of.scale[0]).all();
    const Lanes cubed_stride = of.scale.cube();
    Lanes moments = Lanes::Zero();
    for (std::size_t knot = 0; knot < count; ++knot) {
        const auto position = static_cast<double>(knot);
        const Eigen::Index lane = to_index(knot % lane_count);
        if (!are_alike || lane == 0) {
            Lanes positions = Lanes::Constant(position);
            if (are_alike) std::iota(positions.begin(), positions.end(), position);
            moments = third_excess_moment<Lanes>((positions - of.location) * of.inverse_scale);
        }
        row(knot, 5) = cubed_stride * (row(knot + 1, 3) - row(knot, 3)) *
                       (are_alike ? Lanes::Constant(moments[lane]).eval() : moments);
        row(knot + 1, 4) = row(knot, 4) + row(knot, 5);
    }
    row(count, 5).setZero();
    for (std::size_t piece = count; piece-- > 0;) row(piece, 5) += row(piece + 1, 5);
    const Lanes piece = of.location.floor().max(-1).min(static_cast<double>(count - 1));
    const auto a = rows_from<spline_rows>(of.table.data(), (piece + 1) * spline_rows);
    const Lanes f = of.location - piece.max(0);
    of.mean = a[0] + f * (a[1] + f * (a[2] + f * a[3])) + (a[2] + 3 * f * a[3]) * of.scale.square() + a[4] + a[5];
}

/// Where each cubic takes the value of its cut, by Newton's method. A lane that is slow to converge is finished alone.
/// `reach` is zero for a curved piece, and huge for a straight end.
template <std::same_as<lanes> Lanes>
Lanes cubic_roots(const std::array<Lanes, spline_rows>& a, const Lanes& reach, const Lanes& cuts, bool is_rough) {
    constexpr int most_steps = 6;
    // A step leaves an error of about its square.
    const double last_step = is_rough ? 1e-4 : 1e-7;
    const Lanes rise = cuts - a[0];
    Lanes f = rise / (a[1] + a[2] + a[3]);
    std::uint32_t unfinished = all_lanes;
    for (int count = 0; count < most_steps && unfinished != 0; ++count) {
        const Lanes change = (rise - f * (a[1] + f * (a[2] + f * a[3]))) / (a[1] + f * (2 * a[2] + 3 * f * a[3]));
        f = (f + change).max(-reach).min(1 + reach);
        unfinished = positive_lanes(change.abs() - last_step - reach);
    }
    for (; unfinished != 0; unfinished &= unfinished - 1) {
        const Eigen::Index k = std::countr_zero(unfinished);
        f[k] = cubic_root({{a[0][k], a[1][k], a[2][k], a[3][k]}}, cuts[k]);
    }
    return f;
}

/// The piece that holds each lane's cut. Neighbouring lanes are alike, so each search starts where the last one ended.
template <std::same_as<lanes> Lanes>
Lanes pieces_of(const std::vector<Lanes>& table, const Lanes& cuts) {
    const int count = static_cast<int>(table.size() / spline_rows) - 1;
    Lanes pieces;
    int below = count / 2;
    for (Eigen::Index k = 0; k < lane_count; ++k) {
        while (below < count && cuts[k] > table[spline_rows * to_size(below + 1)][k]) ++below;
        while (below > 0 && !(cuts[k] > table[spline_rows * to_size(below)][k])) --below;
        pieces[k] = below - 1;
    }
    return pieces;
}

/// The formulas give the tail that points away from the median. The other tail is the remainder.
template <std::same_as<lanes> Lanes>
BUFFERED_CONTOURS_KERNEL lane_tails spline_tails(const lane_distributions& of, const Lanes& cuts,
                                                 lane_request request) {
    constexpr double huge = 1e300;
    const double side = request.upper ? 1 : -1;
    const std::size_t count = of.table.size() / spline_rows - 1;
    const Lanes piece = pieces_of<Lanes>(of.table, cuts);
    const auto a = rows_from<spline_rows>(of.table.data(), (piece + 1) * spline_rows);
    const Lanes is_straight = step(-piece) + step(piece + 2 - static_cast<double>(count));
    const Lanes f = cubic_roots<Lanes>(a, huge * is_straight, cuts, request.is_rough);
    const Lanes slope = a[1] + f * (2 * a[2] + 3 * f * a[3]);
    const Lanes score = (piece.max(0) + f - of.location) * of.inverse_scale;
    const Lanes is_low = step(-score);
    const Lanes outward = 1 - 2 * is_low;
    const Lanes w = score.abs().min(furthest_spline_score);
    const Lanes density = normal_density(w);
    const Lanes zeroth = density * mills_ratio(w);
    lane_tails found{side_by_score(side * outward, zeroth, Lanes::Ones()), density * of.inverse_scale / slope,
                     Lanes::Zero()};
    if (!request.with_mean) return found;
    const Lanes first = density - w * zeroth;
    const Lanes second = zeroth - w * first;
    const Lanes g = outward * of.scale;
    const Lanes outer =
        cuts * zeroth +
        g * (slope * first + g * ((a[2] + 3 * f * a[3]) * second + g * a[3] * (2 * first - w * second))) +
        is_low * a[4] + (1 - is_low) * a[5];
    found.partial_mean = side_by_score(side * outward, outer, of.mean);
    return found;
}

}  // namespace buffered_contours::detail
