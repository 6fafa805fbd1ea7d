#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/geometry/polygon.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

inline std::vector<double> evenly_between(double from, double to, int steps) {
    std::vector<double> values;
    for (int step = 0; step <= steps; ++step) values.push_back(std::lerp(from, to, step / static_cast<double>(steps)));
    return values;
}

/// The outlines of a set in the plane by marching squares, with the inside on the left. Each corner is found by
/// bisection along a line of the grid, and is inside. The grid's border counts as outside.
class level_curves {
public:
    using test = std::function<bool(const vector<2>&)>;

    level_curves(std::array<std::vector<double>, 2> lines, test is_in, const workers& run)
        : lines_{std::move(lines)}, is_in_{std::move(is_in)}, inside_(lines_[0].size() * lines_[1].size()) {
        const std::size_t columns = lines_[0].size();
        run.for_each_step("tracing the boundary", lines_[1].size() - 2, [&](std::size_t row) {
            for (std::size_t k = (row + 1) * columns + 1; k + 1 < (row + 2) * columns; ++k)
                inside_[k] = is_in_(node(k)) ? 1 : 0;
        });
        for (std::size_t k = 0; k + columns + 1 < inside_.size(); ++k) {
            if ((k + 1) % columns != 0) link({k, k + 1, k + 1 + columns, k + columns});
        }
    }

    /// The largest first.
    [[nodiscard]] std::vector<polygon> outlines() && {
        std::vector<polygon> found;
        while (!next_.empty()) {
            polygon& corners = found.emplace_back();
            for (auto here = next_.extract(next_.begin()); here; here = next_.extract(here.mapped()))
                corners.push_back(crossing(here.key()));
        }
        std::ranges::sort(found, std::greater{}, signed_area);
        return found;
    }

private:
    /// A node inside, and its neighbour outside.
    using edge = std::pair<std::size_t, std::size_t>;

    [[nodiscard]] vector<2> node(std::size_t k) const {
        return {lines_[0][k % lines_[0].size()], lines_[1][k / lines_[0].size()]};
    }

    void link(const std::array<std::size_t, 4>& cell) {
        const auto at = [&](std::size_t k) { return cell.at(k % 4); };
        const auto is_in = [&](std::size_t k) { return inside_[at(k)] != 0; };
        const bool is_saddle = is_in(0) == is_in(2) && is_in(1) == is_in(3) && is_in(0) != is_in(1);
        const bool is_parted = is_saddle && !is_in_((node(cell[0]) + node(cell[2])) / 2);
        for (std::size_t side = 0; side < 4; ++side) {
            if (!is_in(side) || is_in(side + 1)) continue;
            std::size_t entry = side + (is_parted ? 3 : 1);
            while (is_in(entry) || !is_in(entry + 1)) ++entry;
            next_[{at(side), at(side + 1)}] = {at(entry + 1), at(entry)};
        }
    }

    [[nodiscard]] vector<2> crossing(const edge& across) const {
        // To 6e-14 of a cell, which on a grid of some hundred cells is the rounding of a coordinate.
        constexpr int halvings = 44;
        return last_inside<vector<2>>(is_in_, node(across.first), node(across.second), halvings);
    }

    std::array<std::vector<double>, 2> lines_;
    test is_in_;
    std::vector<char> inside_;
    std::map<edge, edge> next_;
};

}  // namespace buffered_contours::detail
