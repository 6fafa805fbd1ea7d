#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/distributions/normal.hpp>
#include <buffered_contours/distributions/one_of.hpp>
#include <buffered_contours/distributions/weibull.hpp>

#include <array>
#include <concepts>
#include <cstdint>
#include <functional>
#include <span>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

// from_normal for many points at once, which is most of the work of importance sampling.
namespace buffered_contours::detail {

/// The variable of each lane. A lognormal has its mu and sigma as the location and the scale.
struct lane_variables {
    enum class kind : std::uint8_t { other, weibull, lognormal };
    std::array<kind, lane_count> kinds{};
    lanes location = lanes::Zero();
    lanes scale = lanes::Ones();
    lanes shape = lanes::Ones();
};

/// Turns the scores of the Weibull and lognormal lanes into values, and leaves the others.
template <std::same_as<lanes> Lanes>
void map_usual_families(const lane_variables& variables, Lanes& scores);

/// Maps the lane's score at once, unless the family is one that map_usual_families serves.
template <Univariate U>
void set_lane(const U& variable, Eigen::Index lane, lane_variables& variables, lanes& scores) {
    if constexpr (std::same_as<U, weibull>) {
        variables.kinds[to_size(lane)] = lane_variables::kind::weibull;
        variables.location[lane] = variable.parameters().location;
        variables.scale[lane] = variable.parameters().scale;
        variables.shape[lane] = variable.parameters().shape;
    } else if constexpr (std::same_as<U, lognormal>) {
        variables.kinds[to_size(lane)] = lane_variables::kind::lognormal;
        variables.location[lane] = variable.parameters().mu;
        variables.scale[lane] = variable.parameters().sigma;
    } else {
        scores[lane] = buffered_contours::from_normal(variable, scores[lane]);
    }
}

template <IntegrableUnivariate... Families>
void set_lane(const one_of<Families...>& variable, Eigen::Index lane, lane_variables& variables, lanes& scores) {
    std::visit([&](const auto& family) { set_lane(family, lane, variables, scores); }, variable.family());
}

/// Turns each lane's score into the value of its variable.
template <std::invocable<Eigen::Index> VariableOf>
void map_lanes(const VariableOf& variable_of, lanes& scores) {
    lane_variables variables;
    for (Eigen::Index lane = 0; lane < lane_count; ++lane) set_lane(variable_of(lane), lane, variables, scores);
    map_usual_families<lanes>(variables, scores);
}

inline void map_each_lane(const std::function<void(std::span<double>)>& map, std::span<lanes> scores) {
    std::vector<double> points(scores.size() * lane_count);
    const auto point = [&](Eigen::Index lane) {
        return std::span{points}.subspan(to_size(lane) * scores.size(), scores.size());
    };
    for (Eigen::Index lane = 0; lane < lane_count; ++lane) {
        for (std::size_t k = 0; k < scores.size(); ++k) point(lane)[k] = scores[k][lane];
        map(point(lane));
    }
    for (Eigen::Index lane = 0; lane < lane_count; ++lane) {
        for (std::size_t k = 0; k < scores.size(); ++k) scores[k][lane] = point(lane)[k];
    }
}

/// Whether the model says that it is valid everywhere, has a mean and has no narrow spike.
template <class Model>
    requires std::is_class_v<Model>
bool is_known_smooth(const Model& model) {
    if constexpr (requires { model.has_smooth_map(); }) return model.has_smooth_map();
    return false;
}

/// Turns scores into values for each variable of a hierarchical model in turn.
class lane_hierarchy {
public:
    explicit lane_hierarchy(std::span<lanes> scores) : scores_{scores}, by_lane_(scores.size() * lane_count) {}

    template <std::invocable<std::span<const double>> Conditional>
    void map_next(const Conditional& conditional) {
        const auto earlier = [&](Eigen::Index lane) { return &by_lane_[to_size(lane) * scores_.size()]; };
        lane_variables variables;
        if (done_ == 0) {
            // The first variable is the same in every lane.
            const auto first = conditional(std::span<const double>{});
            for (Eigen::Index lane = 0; lane < lane_count; ++lane) set_lane(first, lane, variables, scores_[0]);
        }
        for (Eigen::Index lane = 0; done_ > 0 && lane < lane_count; ++lane)
            set_lane(conditional(std::span<const double>{earlier(lane), done_}), lane, variables, scores_[done_]);
        map_usual_families<lanes>(variables, scores_[done_]);
        for (Eigen::Index lane = 0; lane < lane_count; ++lane) earlier(lane)[done_] = scores_[done_][lane];
        ++done_;
    }

private:
    std::span<lanes> scores_;
    std::vector<double> by_lane_;
    std::size_t done_ = 0;
};

/// For a model with `conditional<k>`, whose variables are these.
template <class Model, std::size_t... K>
    requires requires(const Model& model) { model.template conditional<0>(std::span<const double>{}); }
void map_hierarchy(const Model& model, std::span<lanes> scores, std::index_sequence<K...> /*variables*/) {
    lane_hierarchy points{scores};
    (points.map_next([&](std::span<const double> earlier) { return model.template conditional<K>(earlier); }), ...);
}

/// Multiplies each lane's scores by a lower triangular matrix.
template <int N>
void correlate(const square_matrix<N>& factor, std::span<lanes> scores) {
    for (Eigen::Index row = factor.rows() - 1; row >= 0; --row) {
        lanes sum = factor(row, row) * scores[to_size(row)];
        for (Eigen::Index k = 0; k < row; ++k) sum += factor(row, k) * scores[to_size(k)];
        scores[to_size(row)] = sum;
    }
}

}  // namespace buffered_contours::detail

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/distributions/impl/lane_values.ipp>
#endif
