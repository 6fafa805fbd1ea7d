#pragma once

#include <buffered_contours/estimators/detail/quadrature/polygon_probability.hpp>
#include <buffered_contours/geometry/detail/convex_hull.hpp>
#include <buffered_contours/reliability/audit_result.hpp>

#include <numeric>

namespace buffered_contours::detail {

/// The part of a convex polygon that is in the half-plane.
inline polygon clipped(const polygon& corners, const half_space<2>& kept) {
    polygon result;
    for (std::size_t k = 0; k < corners.size(); ++k) {
        const vector<2>& from = corners[k];
        const vector<2>& to = corners[(k + 1) % corners.size()];
        const double start = kept.normal.dot(from) - kept.offset;
        const double end = kept.normal.dot(to) - kept.offset;
        if (start <= 0) result.push_back(from);
        if (start * end < 0) result.emplace_back(from + (to - from) * (start / (start - end)));
    }
    return result;
}

/// Bounds Pe(B, E) = sup P(F), over the convex regions F outside the contour B (Dahl and Huseby, section 3), for a
/// contour in the plane that is not convex. A pocket is a region between the contour and its convex hull, and its lid
/// is the hull's edge. For a contour in one piece, an F that enters a pocket has
///     P(F) <= P(pocket) + P(half-plane beyond the lid).
/// The lower bound is the largest P(F) of some regions that are grown from seed points.
class concavity_audit {
public:
    using probability_function = std::function<double(const std::vector<polygon>&)>;

    explicit concavity_audit(const std::vector<polygon>& pieces) : box_{all_corners(pieces)}, pieces_{pieces} {
        for (polygon& piece : pieces_) {
            for (vector<2>& each : piece) each = box_.to_unit(each);
        }
        const polygon all = all_corners(pieces_);
        const polygon hull = convex_hull(all);
        for (std::size_t k = 0; k < hull.size(); ++k) {
            const std::size_t from = to_size(std::ranges::find(all, hull[k]) - all.begin());
            const vector<2>& end = hull[(k + 1) % hull.size()];
            polygon pocket{hull[k]};
            for (std::size_t step = 1; pocket.back() != end; ++step) pocket.push_back(all[(from + step) % all.size()]);
            // In the unit box, a pocket with a smaller mean depth is only rounding.
            constexpr double rounding_depth = 1e-12;
            if (std::abs(signed_area(pocket)) > rounding_depth * (end - hull[k]).norm())
                pockets_.push_back(std::move(pocket));
        }
    }

    [[nodiscard]] bool is_convex() const { return pockets_.empty() && pieces_.size() == 1; }

    /// Raises the result's two bounds from those of the worst half-space.
    void run(const probability_function& probability, audit_result& found) const {
        // Of pockets, and of pieces. More can raise the lower bound, and each costs integrals.
        constexpr std::size_t max_seeded = 8;
        // A pocket that can raise the lower bound by less than this factor is not worth a search.
        constexpr double least_gain = 1.001;
        const auto measure = [&](std::vector<polygon> shapes) {
            for (polygon& shape : shapes) shape = in_own_units(shape);
            return shapes.front().size() < 3 ? 0 : probability(shapes);
        };
        // A convex region that reaches into a pocket can leave it only through its lid, and so lies beyond that line.
        std::vector<std::pair<double, const polygon*>> bounds;
        for (const polygon& pocket : pockets_) {
            const vector<2> inward = left_of(pocket.front(), pocket.back());
            const double beyond = measure({clipped(surroundings(pieces_), {inward, inward.dot(pocket.front())})});
            bounds.emplace_back(pieces_.size() == 1 ? beyond + measure({pocket}) : 1, &pocket);
        }
        std::ranges::sort(bounds, std::greater{}, &std::pair<double, const polygon*>::first);
        const double highest = pieces_.size() == 1 ? std::max(bounds.front().first, found.upper_bound) : 1;
        std::vector<vector<2>> seeds;
        for (std::size_t k = 0; k < std::min<std::size_t>(bounds.size(), max_seeded); ++k) {
            if (bounds[k].first > least_gain * found.exceedance_probability) add_seeds(*bounds[k].second, seeds);
        }
        for (std::size_t k = 1; k < std::min<std::size_t>(pieces_.size(), max_seeded); ++k)
            seeds.push_back(unit_box<2>{pieces_[k]}.from_unit({0.5, 0.5}));
        for (const vector<2>& seed : seeds) {
            if (!is_inside(pieces_, seed)) try_seed(seed, measure, found);
        }
        found.upper_bound = std::max(found.exceedance_probability, std::min(highest, measure(outside_of(pieces_))));
    }

private:
    /// From a seed nearer to the contour than this, the way to it would be lost in rounding.
    static constexpr double clearance = 1e-8;
    /// Some tens of rounding errors in the unit box: a side that was clipped to a line counts as on that line.
    static constexpr double on_line_tolerance = 1e-14;

    static vector<2> left_of(const vector<2>& from, const vector<2>& to) {
        return vector<2>{from[1] - to[1], to[0] - from[0]}.normalized();
    }

    [[nodiscard]] polygon in_own_units(polygon corners) const {
        for (vector<2>& each : corners) each = box_.from_unit(each);
        return corners;
    }

    // Along the lid, halfway from there to the contour, and beside the contour itself, for the sake of a narrow notch.
    static void add_seeds(const polygon& pocket, std::vector<vector<2>>& seeds) {
        // Seeds go at the middle of each fifth of the lid, beside each of the deepest sides, and beside about five of
        // the other sides. More seeds can raise the lower bound, and each costs integrals.
        constexpr std::array lid_fractions{0.1, 0.3, 0.5, 0.7, 0.9};
        constexpr std::size_t deepest_rank = 4;
        constexpr std::size_t other_sides = 5;
        // Just outside a side, but safely beyond the clearance.
        constexpr double side_distance = 100 * clearance;
        for (const double fraction : lid_fractions) {
            const vector<2> on_lid = pocket.front() + fraction * (pocket.back() - pocket.front());
            const vector<2>& on_contour =
                pocket[1 + static_cast<std::size_t>(fraction * static_cast<double>(pocket.size() - 2))];
            seeds.insert(seeds.end(), {on_lid, (on_lid + on_contour) / 2});
        }
        const vector<2> inward = left_of(pocket.front(), pocket.back());
        std::vector<std::size_t> sides(pocket.size() - 1);
        std::iota(sides.begin(), sides.end(), 0);
        std::ranges::sort(sides, std::greater{}, [&](std::size_t k) { return inward.dot(pocket[k] + pocket[k + 1]); });
        for (std::size_t rank = 0; rank < sides.size();
             rank += rank < deepest_rank ? 1 : 1 + sides.size() / other_sides) {
            const vector<2>& from = pocket[sides[rank]];
            const vector<2>& to = pocket[sides[rank] + 1];
            seeds.emplace_back((from + to) / 2 - side_distance * left_of(from, to));
        }
    }

    void try_seed(const vector<2>& seed, const probability_function& measure, audit_result& found) const {
        for (const bool follows_sides : {true, false}) {
            const auto [region, touch] = grown(seed, follows_sides);
            const double own = measure({region});
            if (own <= found.exceedance_probability) continue;
            found.exceedance_probability = own;
            found.region = in_own_units(region);
            found.place = box_.from_unit(touch);
        }
    }

    /// A convex region around the seed that no side enters, and where it touches first. Each side that is still in it,
    /// the nearest first, cuts it: along the side's own line, which suits a smooth concavity, or square to the seed.
    [[nodiscard]] std::pair<polygon, vector<2>> grown(const vector<2>& seed, bool follows_sides) const {
        std::vector<std::array<vector<2>, 2>> sides;
        for (const polygon& piece : pieces_) {
            for (std::size_t k = 0; k < piece.size(); ++k) sides.push_back({piece[k], piece[(k + 1) % piece.size()]});
        }
        const auto nearest = [&](const std::array<vector<2>, 2>& side) { return nearest_on(side[0], side[1], seed); };
        polygon region = surroundings(pieces_);
        std::vector<vector<2>> touches;
        while (!sides.empty()) {
            const auto first = std::ranges::min_element(
                sides, {}, [&](const auto& each) { return (nearest(each) - seed).squaredNorm(); });
            const vector<2> touch = touches.emplace_back(nearest(*first));
            const vector<2> inward = left_of((*first)[0], (*first)[1]);
            const vector<2> normal =
                follows_sides && inward.dot(touch - seed) > 0 ? inward : (touch - seed).normalized();
            if ((touch - seed).norm() < clearance) return {{}, seed};
            const double offset = normal.dot(touch);
            region = clipped(region, {normal, offset});
            sides.erase(first);
            for (std::array<vector<2>, 2>& side : sides) {
                const double start = normal.dot(side[0]) - offset;
                const double end = normal.dot(side[1]) - offset;
                if (start * end < 0)
                    side.at(start > 0 ? 0 : 1) = side[0] + (side[1] - side[0]) * (start / (start - end));
            }
            std::erase_if(sides, [&](const auto& side) {
                return std::min(normal.dot(side[0]), normal.dot(side[1])) > offset - on_line_tolerance;
            });
        }
        return {region, touches.front()};
    }

    unit_box<2> box_;
    /// In the box's coordinates, as are the pockets. A pocket runs along the contour from one end of its lid to the
    /// other.
    std::vector<polygon> pieces_;
    std::vector<polygon> pockets_;
};

}  // namespace buffered_contours::detail
