#pragma once

#include <buffered_contours/distributions/hierarchical.hpp>

#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {

/// A hierarchical model whose length is known only at run time. `U` is usually a one_of<...>.
template <Univariate U>
class dynamic_hierarchical {
public:
    using point = vector<Eigen::Dynamic>;

    struct variable {
        std::string name;
        /// Gets the values of all earlier variables: none for the first.
        std::function<U(std::span<const double> earlier)> conditional;
    };

    /// Throws std::invalid_argument if there is no variable, or one has no conditional.
    explicit dynamic_hierarchical(std::vector<variable> variables) {
        if (variables.empty()) throw std::invalid_argument{"dynamic_hierarchical: there must be at least one variable"};
        for (variable& each : variables) {
            if (!each.conditional) {
                throw std::invalid_argument{detail::text("dynamic_hierarchical: ", each.name, " has no conditional")};
            }
            names_.push_back(std::move(each.name));
            conditionals_.push_back(std::move(each.conditional));
        }
    }

    /// `smooth_map` turns finite normal scores into the same values as the conditionals do, where they stand, but
    /// faster. Only a model that is valid everywhere, has a mean and has no narrow spike may have one.
    dynamic_hierarchical(std::vector<variable> variables, std::function<void(std::span<double>)> smooth_map)
        : dynamic_hierarchical{std::move(variables)} {
        smooth_map_ = std::move(smooth_map);
    }

    [[nodiscard]] bool has_smooth_map() const { return smooth_map_ != nullptr; }
    [[nodiscard]] Eigen::Index dimension() const { return detail::to_index(names_.size()); }

    template <std::size_t K>
    [[nodiscard]] U conditional(std::span<const double> earlier) const {
        return next(earlier.first(K));
    }

    [[nodiscard]] point draw(random_stream& random) const {
        point values(dimension());
        for (Eigen::Index k = 0; k < values.size(); ++k) {
            values[k] = buffered_contours::draw(next({values.data(), detail::to_size(k)}), random);
        }
        return values;
    }

    [[nodiscard]] point from_normal(point scores) const {
        if (scores.size() != dimension()) detail::check_point("from_normal", "the score", scores, dimension());
        if (smooth_map_ && scores.allFinite()) {
            smooth_map_({scores.data(), names_.size()});
            return scores;
        }
        for (Eigen::Index k = 0; k < scores.size(); ++k) {
            scores[k] = buffered_contours::from_normal(next({scores.data(), detail::to_size(k)}), scores[k]);
        }
        return scores;
    }

    void map_lanes(std::span<detail::lanes> scores) const {
        if (smooth_map_) return detail::map_each_lane(smooth_map_, scores);
        detail::lane_hierarchy points{scores};
        for (std::size_t k = 0; k < scores.size(); ++k)
            points.map_next([this](std::span<const double> earlier) { return next(earlier); });
    }

private:
    [[nodiscard]] U next(std::span<const double> earlier) const {
        try {
            return conditionals_.at(earlier.size())(earlier);
        } catch (const parameter_error& error) {
            detail::rethrow_in_context(error, names_, earlier);
        }
    }

    std::vector<std::string> names_;
    std::vector<std::function<U(std::span<const double>)>> conditionals_;
    std::function<void(std::span<double>)> smooth_map_;
};

}  // namespace buffered_contours
