#pragma once

#include <buffered_contours/core/standard_normal.hpp>
#include <buffered_contours/estimators/detail/lane_map.hpp>
#include <buffered_contours/estimators/detail/spike_scan.hpp>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

// A narrow spike in the dependence on one score is hard to hit by chance. So that score's range is cut at the spike's
// feet and at its top, and each piece becomes a component of a mixture, with a normal score of its own in which it is
// smooth. The distribution stays the same.
namespace buffered_contours::detail {

/// The component given that one of its scores lies between two values. With its own score s, and the piece's
/// probability W, the old score is Phi^-1(Phi(low) + W Phi(s)), taken through the smaller tail.
inline lane_map piece_of(const lane_map& whole, std::size_t axis, double low, double high) {
    const double below = standard_normal::cdf(low);
    const double above = standard_normal::survival(high);
    const double within = low > 0 ? standard_normal::survival(low) - above : standard_normal::cdf(high) - below;
    const auto old_score = [=](double s) {
        const double lower_tail = below + within * standard_normal::cdf(s);
        return lower_tail < 0.5 ? standard_normal::quantile(lower_tail)
                                : standard_normal::upper_quantile(above + within * standard_normal::survival(s));
    };
    lane_map piece = whole;
    piece.weight *= within;
    piece.map = [=, map = whole.map](std::span<const double> given) {
        std::vector<double> scores{given.begin(), given.end()};
        scores[axis] = old_score(scores[axis]);
        return map(scores);
    };
    if (!whole.in_place) return piece;
    piece.in_place = [=, map = whole.in_place](std::span<lanes> scores) {
        for (Eigen::Index lane = 0; lane < lane_count; ++lane) scores[axis][lane] = old_score(scores[axis][lane]);
        map(scores);
    };
    return piece;
}

/// The ends of the pieces of one score, from minus infinity to infinity.
template <int N>
std::vector<double> piece_ends(const lane_map& part, std::size_t axis, double range) {
    // The other scores are well out, so that a spike in a spread shows as well as one in a mean.
    constexpr double outward = 2;
    std::vector<double> scores(to_size(part.scores), outward);
    std::vector<double> ends{-infinity};
    try {
        // A variable's width is about so many times its change from the median to there, or to the opposite point.
        constexpr double widths_in_change = 2;
        const vector<N> median = part.map(std::vector<double>(scores.size(), 0));
        const vector<N> widths =
            widths_in_change * ((part.map(scores) - median).cwiseAbs() +
                                (part.map(std::vector<double>(scores.size(), -outward)) - median).cwiseAbs());
        const auto line = [&](double score) {
            scores[axis] = score;
            return part.map(scores);
        };
        for (const auto& [top, reach] : spike_scan<N>{line, widths}.spikes(range)) {
            for (const double end : {top - reach, top, top + reach}) {
                if (end > ends.back()) ends.push_back(end);
            }
        }
    } catch (const parameter_error&) {  // NOLINT(bugprone-empty-catch): there is then no line to scan
    }
    ends.push_back(infinity);
    return ends;
}

/// N is Eigen::Dynamic.
template <int N>
std::vector<lane_map> split_at_spikes(const std::vector<lane_map>& parts, double probability) {
    // For each component. The work grows with the pieces, and beyond this many a spike gets none of its own.
    constexpr std::size_t most_pieces = 40;
    std::vector<lane_map> all;
    for (const lane_map& part : parts) {
        std::vector<lane_map> pieces{part};
        for (std::size_t axis = 0; axis < to_size(part.scores); ++axis) {
            const std::vector<double> ends =
                piece_ends<N>(part, axis, standard_normal::upper_quantile(probability) + spike_margin);
            if (ends.size() == 2 || pieces.size() * (ends.size() - 1) > most_pieces) continue;
            for (const lane_map& each : std::exchange(pieces, {})) {
                for (std::size_t k = 0; k + 1 < ends.size(); ++k)
                    pieces.push_back(piece_of(each, axis, ends[k], ends[k + 1]));
            }
        }
        all.insert(all.end(), pieces.begin(), pieces.end());
    }
    return all;
}

}  // namespace buffered_contours::detail
