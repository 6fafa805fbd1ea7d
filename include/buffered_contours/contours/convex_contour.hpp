#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/estimators/contour_kind.hpp>
#include <buffered_contours/geometry/detail/braced_queries.hpp>
#include <buffered_contours/geometry/polytope.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace buffered_contours {

/// A direction in which a contour does not reach its own level.
template <int N>
struct shortfall {
    vector<N> direction{};
    double level = 0;
    /// The contour's support, which is below the level.
    double support = 0;
    /// The probability beyond that support, which is above Pe. Not known for a user's own Estimator.
    std::optional<double> exceedance_probability{};
};

/// All that a contour holds apart from its polytope. The four lists run in step.
template <int N>
struct contour_data {
    contour_kind kind = contour_kind::custom;
    std::string method{};
    double exceedance_probability = 0;
    std::vector<vector<N>> directions{};
    std::vector<double> levels{};
    std::vector<double> level_errors{};
    std::vector<vector<N>> boundary_points{};
    std::optional<double> mesh_error{};
    std::optional<shortfall<N>> worst_direction{};
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
    std::optional<double> gap{};

    [[nodiscard]] std::vector<half_space<N>> half_spaces() const {
        std::vector<half_space<N>> all;
        all.reserve(directions.size());
        for (std::size_t k = 0; k < directions.size(); ++k) all.push_back({directions[k], levels[k]});
        return all;
    }
};

/// The set of points v with u'v <= level(u) for each of its directions u, and how far that can be trusted. It is a
/// plain value, with no reference to what made it.
template <int N>
class convex_contour : public detail::braced_queries<convex_contour<N>, N> {
public:
    using detail::braced_queries<convex_contour, N>::contains;
    using detail::braced_queries<convex_contour, N>::support;
    using detail::braced_queries<convex_contour, N>::support_point;

    convex_contour(contour_data<N> data, polytope<N> shape) : data_{std::move(data)}, shape_{std::move(shape)} {}

    [[nodiscard]] contour_kind kind() const { return data_.kind; }
    /// "closed-form", "quadrature", "importance", "monte-carlo", "empirical", "storms", or the name of a user's own.
    [[nodiscard]] const std::string& method() const { return data_.method; }
    [[nodiscard]] double exceedance_probability() const { return data_.exceedance_probability; }
    [[nodiscard]] Eigen::Index dimension() const { return shape_.dimension(); }

    /// Unit vectors. In the plane they run counter-clockwise from the first axis, unless they were given.
    [[nodiscard]] const std::vector<vector<N>>& directions() const { return data_.directions; }
    [[nodiscard]] const std::vector<double>& levels() const { return data_.levels; }
    /// A standard error for a sampled level, and an error estimate for an integrated one.
    [[nodiscard]] const std::vector<double>& level_errors() const { return data_.level_errors; }
    /// Where the true contour touches each direction's half-space, if it does: E[V | u'V = C(u)] for the classical
    /// one, and E[V | u'V > C(u)] for the buffered.
    [[nodiscard]] const std::vector<vector<N>>& boundary_points() const { return data_.boundary_points; }

    /// How far the polytope stands outside the true contour between its directions, as a fraction of the width: the
    /// most that was measured. Not known for a user's own Estimator on chosen directions, with three or more variables.
    [[nodiscard]] std::optional<double> gap() const { return data_.gap; }
    /// The gap, if the directions were refined on a mesh.
    [[nodiscard]] std::optional<double> mesh_error() const { return data_.mesh_error; }
    /// Whether the contour reaches every level, to within the levels' errors. If not, Pe is exceeded somewhere.
    [[nodiscard]] bool proper() const { return !data_.worst_direction; }
    [[nodiscard]] const std::optional<shortfall<N>>& worst_direction() const { return data_.worst_direction; }
    /// Show them: each warning is a reason to trust the result less.
    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const { return data_.diagnostics; }
    /// The messages of those that are not notes.
    [[nodiscard]] const std::vector<std::string>& warnings() const { return data_.warnings; }

    /// In the plane they run counter-clockwise, and the first is not repeated. Empty if there would be too many.
    [[nodiscard]] const std::vector<vector<N>>& vertices() const { return shape_.vertices(); }
    /// Those that bound the contour; all of them if there are no vertices.
    [[nodiscard]] const std::vector<half_space<N>>& half_spaces() const { return shape_.half_spaces(); }
    /// A facet's source is its place among the directions, or their number if a user's intersector made it.
    [[nodiscard]] const std::vector<facet>& facets() const { return shape_.facets(); }
    [[nodiscard]] bool contains(const vector<N>& point) const { return shape_.contains(point); }
    /// The largest direction'v on the contour. The direction need not have unit length.
    [[nodiscard]] double support(const vector<N>& direction) const { return shape_.support(direction); }
    [[nodiscard]] vector<N> support_point(const vector<N>& direction) const { return shape_.support_point(direction); }
    [[nodiscard]] double volume() const { return shape_.volume(); }

    /// Throws std::domain_error unless there are two variables.
    [[nodiscard]] double area() const
        requires(N == 2 || N == Eigen::Dynamic)
    {
        if (dimension() != 2) detail::reject("area", "the dimension", static_cast<double>(dimension()), "2");
        return volume();
    }

    /// Whether all of the other contour is inside this one, to within rounding. O(half-spaces * other's vertices).
    [[nodiscard]] bool encloses(const convex_contour& other) const {
        return std::ranges::all_of(
            half_spaces(), [&](const half_space<N>& each) { return each.contains(other.support_point(each.normal)); });
    }

    [[nodiscard]] const contour_data<N>& data() const { return data_; }
    [[nodiscard]] const polytope<N>& shape() const { return shape_; }

private:
    contour_data<N> data_;
    polytope<N> shape_;
};

}  // namespace buffered_contours
