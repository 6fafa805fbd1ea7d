#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/rare_events/detail/limit_state_component.hpp>

#include <atomic>
#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A point of normal space, in one component of a mixture.
struct scored_point {
    /// The index of that component. "Part" tells the model's components from those of the proposal.
    std::size_t part = 0;
    Eigen::VectorXd scores{};
    /// Of g. NaN where g or the model is undefined.
    double value = 0;
};

/// g as a function of standard normal scores, with a count of its evaluations. It refers to the model and to g.
class limit_state {
public:
    limit_state(std::vector<limit_state_component> parts, Eigen::Index dimension, workers run = {})
        : parts_{std::move(parts)}, dimension_{dimension}, run_{std::move(run)} {}

    /// Phi(-37) is 6e-300, near the smallest double. Beyond this score, g counts as minus infinity.
    static constexpr double largest_score = 37;

    [[nodiscard]] Eigen::Index dimension() const { return dimension_; }
    [[nodiscard]] std::size_t parts() const { return parts_.size(); }
    [[nodiscard]] double weight(std::size_t part) const { return parts_[part].weight; }
    [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

    [[nodiscard]] scored_point at(std::size_t part, Eigen::VectorXd scores) const {
        run_.poll();
        ++evaluations_;
        const double value = is_in_range(scores) ? parts_[part].value({scores.data(), to_size(dimension_)}) : -infinity;
        return {part, std::move(scores), value};
    }

    /// Sets the values of points that have their scores.
    void evaluate(std::span<scored_point> places) const {
        if (!parts_.front().values) {
            for (scored_point& each : places) each = at(each.part, std::move(each.scores));
            return;
        }
        run_.poll();
        evaluations_ += places.size();
        std::vector<scored_point*> valid;
        Eigen::MatrixXd points;
        for (scored_point& each : places) {
            each.value = is_in_range(each.scores) ? not_a_number : -infinity;
            const Eigen::VectorXd own = std::isnan(each.value) ? point_if_valid(each) : Eigen::VectorXd{};
            if (own.size() == 0 || own.hasNaN()) continue;
            if (valid.empty()) points.resize(own.size(), std::ssize(places));
            points.col(std::ssize(valid)) = own;
            valid.push_back(&each);
        }
        if (valid.empty()) return;
        const Eigen::VectorXd values = parts_.front().values(points.leftCols(std::ssize(valid)));
        for (std::size_t k = 0; k < valid.size(); ++k) valid[k]->value = values[to_index(k)];
    }

    /// The same in blocks, which may run side by side.
    void evaluate_in_blocks(std::span<scored_point> places) const {
        // A g of one point may be costly, and small blocks share that out. They do not affect the result.
        const std::size_t block = parts_.front().values ? 256 : 4;
        run_.for_each((places.size() + block - 1) / block, [&](std::size_t k) {
            evaluate(places.subspan(k * block, std::min(block, places.size() - k * block)));
        });
    }

    /// In the variables' own units.
    [[nodiscard]] Eigen::VectorXd point(const scored_point& place) const {
        return parts_[place.part].point({place.scores.data(), to_size(dimension_)});
    }

    /// For a place where the value is NaN: throws the model's own error, or one that gives the point.
    [[noreturn]] void refuse(const scored_point& place) const { throw not_a_number_at(point(place)); }

    [[nodiscard]] std::string fault_at(const scored_point& place) const {
        try {
            refuse(place);
        } catch (const std::domain_error& error) {
            return error.what();
        }
    }

private:
    static bool is_in_range(const Eigen::VectorXd& scores) { return (scores.array().abs() < largest_score).all(); }

    [[nodiscard]] Eigen::VectorXd point_if_valid(const scored_point& place) const {
        try {
            return point(place);
        } catch (const parameter_error&) {
            return {};
        }
    }

    std::vector<limit_state_component> parts_;
    Eigen::Index dimension_ = 0;
    workers run_;
    mutable std::atomic<std::size_t> evaluations_{0};
};

/// Hands out random streams, none twice.
class stream_supply {
public:
    explicit stream_supply(std::uint64_t seed) : seed_{seed} {}

    /// Reserves `count` of them, and gives each by its place among those.
    std::function<random_stream(std::size_t)> reserve(std::size_t count) {
        return [seed = seed_, first = std::exchange(next_, next_ + count)](std::size_t k) {
            return random_stream{seed, first + k};
        };
    }

    random_stream next() { return {seed_, next_++}; }

private:
    std::uint64_t seed_;
    std::uint64_t next_ = 0;
};

}  // namespace buffered_contours::detail
