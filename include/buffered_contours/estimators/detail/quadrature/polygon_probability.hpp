#pragma once

#include <buffered_contours/distributions/detail/triangular_map.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The probability inside polygons, one within another being a hole. It integrates over the first variable's score,
/// to about 1e-4 of the result or of `scale`, whichever is larger.
/// Where the line at score z is inside for second scores from a_i(z) to b_i(z),
///     P = integral of phi(z) sum (Phi(b_i(z)) - Phi(a_i(z))) dz.
/// Panels start one score wide, and also end at each corner, where the integrand has a kink.
inline double polygon_probability(const triangular_map& map, const std::vector<polygon>& pieces, double scale) {
    // Of `scale`, cut off at each end: a hundredth of the accuracy above.
    constexpr double truncated_fraction = 1e-6;
    // In normal scores. A panel of the first width lies between two equal breaks, and one of the second is not halved.
    constexpr double empty_width = 1e-12;
    constexpr double narrowest_panel = 1e-7;
    // Seven Gauss points are far better than the midpoint alone, so a loose agreement is enough. A tighter one costs
    // panels, for digits beyond the 0.5% that an audit promises.
    constexpr double relative_agreement = 0.02;
    constexpr double absolute_agreement = 1e-7;
    const double truncation_bound = standard_normal::upper_quantile(truncated_fraction * scale);
    const auto integrand = [&](double score) {
        const Eigen::VectorXd scores = vector<2>{score, 0};
        std::vector<double> ends;
        try {
            ends = crossings_at(pieces, map(scores)[0]);
        } catch (const parameter_error&) {
            return 0.0;
        }
        double sum = 0;
        for (std::size_t k = 0; k + 1 < ends.size(); k += 2) {
            const double low = map.score_of(scores, 1, ends[k]);
            const double high = map.score_of(scores, 1, ends[k + 1]);
            sum += low > 0 ? standard_normal::survival(low) - standard_normal::survival(high)
                           : standard_normal::cdf(high) - standard_normal::cdf(low);
        }
        return standard_normal::pdf(score) * sum;
    };
    std::vector<double> breaks{truncation_bound};
    for (int k = 0; k < 2 * truncation_bound; ++k) breaks.push_back(k - truncation_bound);
    for (const vector<2>& each : all_corners(pieces))
        breaks.push_back(std::clamp(map.score_of(vector<2>::Zero(), 0, each[0]), -truncation_bound, truncation_bound));
    std::ranges::sort(breaks);
    std::vector<std::pair<double, double>> panels;
    for (std::size_t k = 1; k < breaks.size(); ++k) panels.emplace_back(breaks[k - 1], breaks[k]);
    double total = 0;
    while (!panels.empty()) {
        const auto [from, to] = panels.back();
        panels.pop_back();
        if (to - from < empty_width) continue;
        const double fine = boost::math::quadrature::gauss<double, 7>::integrate(integrand, from, to);
        const double coarse = integrand((from + to) / 2) * (to - from);
        if (to - from < narrowest_panel ||
            std::abs(fine - coarse) <= relative_agreement * fine + absolute_agreement * scale) {
            total += fine;
        } else {
            panels.insert(panels.end(), {{from, (from + to) / 2}, {(from + to) / 2, to}});
        }
    }
    return total;
}

inline double polygon_probability(const std::vector<triangular_map>& maps, const std::vector<polygon>& pieces,
                                  double scale) {
    double sum = 0;
    for (const triangular_map& each : maps) sum += each.weight() * polygon_probability(each, pieces, scale);
    return sum;
}

/// A rectangle so far outside the pieces that it stands for the whole plane.
inline polygon surroundings(const std::vector<polygon>& pieces) {
    const unit_box<2> box{all_corners(pieces)};
    // In sizes of the pieces' bounding box. What lies further out is not counted.
    constexpr double distant = 1000;
    return {box.from_unit({-distant, -distant}), box.from_unit({distant, -distant}), box.from_unit({distant, distant}),
            box.from_unit({-distant, distant})};
}

inline std::vector<polygon> outside_of(std::vector<polygon> pieces) {
    pieces.push_back(surroundings(pieces));
    return pieces;
}

}  // namespace buffered_contours::detail
