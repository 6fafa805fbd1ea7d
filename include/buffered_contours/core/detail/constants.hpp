#pragma once

#include <limits>

// The constants that several algorithms share, and those that no argument settles. Each other one stands beside its
// use.
namespace buffered_contours::detail {

/// Of a level, relative: a sum of a few products. No search or halving gains anything below it.
inline constexpr double level_rounding = 8 * std::numeric_limits<double>::epsilon();

/// For each panel of a quadrature, as a fraction of Pe. A dozen panels then stay within tolerated_probability_error,
/// which is far below the sampling error of a count or a band.
inline constexpr double rough_tolerance = 4e-4;

/// A mixture's component may be rarer than Pe. Its search then starts as for this probability, which is below one half
/// so that the radius is positive. It moves a first guess, and no result.
inline constexpr double largest_search_probability = 0.3;

/// Starts that are nearer than this, in radians or as a fraction of their radius, would likely climb to the same local
/// maximum. A smaller distance spends searches on one peak, and a larger one may leave its neighbour unsearched.
inline constexpr double distinct_starts = 0.3;

/// An unknown near zero does not show its scale, so its difference step is taken as for this size. With a smaller one
/// the difference drowns in rounding, and with a larger one it is too coarse for an unknown that really is small.
inline constexpr double least_scale = 1e-2;

// Where a result earns a diagnostic. These are conventions, for which other round numbers would serve as well.

/// The error of a tail's probability, as a fraction of Pe.
inline constexpr double tolerated_probability_error = 5e-3;
/// A model may be invalid with up to this fraction of Pe, and the tail's probability can be wrong by as much.
inline constexpr double tolerated_invalid_fraction = 1e-3;
/// How far a polytope may stand outside its contour, as a fraction of the width.
inline constexpr double tolerated_gap = 5e-3;
/// How far a contour may fall short of a level that noise explains, as a fraction of the width.
inline constexpr double notable_shortfall = 0.01;
/// Severe is a contour with half the return period that it claims. Where that is not known, it is one that falls short
/// by a fifth of its width.
inline constexpr double severe_excess = 2;
inline constexpr double severe_shortfall = 0.2;

}  // namespace buffered_contours::detail
