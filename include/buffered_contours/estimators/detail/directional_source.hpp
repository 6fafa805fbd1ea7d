#pragma once

#include <buffered_contours/estimators/detail/lump_mixture.hpp>
#include <buffered_contours/estimators/detail/lump_search.hpp>
#include <buffered_contours/estimators/detail/sphere_source.hpp>

#include <mutex>

namespace buffered_contours::detail {

/// Quasi-random runs of standard lump points that all directions share, made longer on demand from any thread.
class shared_lump_points {
public:
    shared_lump_points(Eigen::Index dimension, std::uint64_t seed) : dimension_{dimension}, seed_{seed} {}

    /// At least `count` points. A longer run starts with the shorter one.
    [[nodiscard]] std::shared_ptr<const Eigen::MatrixXd> run(std::size_t number, std::size_t count) {
        const std::scoped_lock lock{guard_};
        auto& points = runs_[number];
        if (!points || to_size(points->cols()) < count) {
            points = std::make_shared<const Eigen::MatrixXd>(
                standard_lump_points(dimension_, to_index(count), {seed_, number}));
        }
        return points;
    }

private:
    Eigen::Index dimension_;
    std::uint64_t seed_;
    std::mutex guard_;
    std::map<std::size_t, std::shared_ptr<const Eigen::MatrixXd>> runs_;
};

/// Importance sampling with a sample of its own for each direction, for where a sphere would save too little. The
/// density is fitted to the tail first, and the estimate comes from fresh points. Nothing is left out.
template <int N>
class directional_source final : public sample_source<N> {
public:
    directional_source(std::vector<normal_map<N>> parts, Eigen::Index dimension, const importance_setting& setting,
                       const tail_plan& plan)
        : sample_source<N>{"importance", plan.run},
          parts_{std::move(parts)},
          dimension_{dimension},
          setting_{setting},
          standard_{score_count(parts_), setting.seed} {}

    std::vector<tail<N>> tails(std::span<const vector<N>> along, double probability) override {
        std::vector<tail<N>> found(along.size());
        for_each_index(this->run(), along.size(), [&](std::size_t k) {
            found[k] = this->completed(tail_along({along[k], probability}), along[k]);
        });
        double worst = 0;
        for (const tail<N>& each : found) worst = std::max(worst, each.probability_error);
        if (setting_.samples > 0 && worst > 0)
            this->check_tail_points(1 / (worst * worst), setting_.samples, probability);
        warn_if_imprecise(found, setting_, probability, *this);
        return found;
    }

    std::vector<double> exceedance(std::span<const vector<N>> along, std::span<const double> levels,
                                   double probability) override {
        std::vector<double> found(along.size());
        for_each_index(this->run(), along.size(), [&](std::size_t k) {
            const aim wanted{along[k], probability, levels[k]};
            constexpr std::size_t count = 16384;
            const evaluated drawn = evaluate(fitted(wanted).draw(standard_.run(0, count)->leftCols(count)), wanted);
            found[k] = probability * (drawn.levels.array() > levels[k]).select(drawn.weights, 0).mean();
        });
        return found;
    }

private:
    static constexpr std::size_t replicates = sphere_sampler::replicates();

    struct aim {
        vector<N> direction;
        double probability = 0;
        /// The tail's level, if that is what is known.
        std::optional<double> level{};
    };

    struct evaluated {
        point_set<N> points;
        Eigen::VectorXd levels;
        /// In units of Pe, so the tail is where their mean comes to one.
        Eigen::VectorXd weights;
    };

    /// Nothing where the model is invalid or overflows. Such a point had better be far out.
    [[nodiscard]] std::optional<vector<N>> point_at(std::size_t part, std::span<const double> scores,
                                                    bool may_fail) const {
        try {
            vector<N> point = parts_[part].map(scores);
            if (point.allFinite()) return point;
            if (!may_fail) check_point<N>("distribution", "a drawn point", point, dimension_);
        } catch (const parameter_error&) {
            if (!may_fail) throw;
        }
        return std::nullopt;
    }

    [[nodiscard]] evaluated evaluate(const lump_sample& drawn, const aim& wanted) const {
        const Eigen::Index count = drawn.scores.cols();
        evaluated result{point_set<N>::Zero(dimension_, count), Eigen::VectorXd::Constant(count, -infinity),
                         drawn.weights / wanted.probability};
        for (Eigen::Index k = 0; k < count; ++k) {
            const std::size_t part = drawn.parts[to_size(k)];
            result.weights[k] *= parts_[part].weight;
            const bool negligible = result.weights[k] < 25 * tolerated_invalid_share * static_cast<double>(count);
            if (const auto point = point_at(part, {&drawn.scores(0, k), to_size(drawn.scores.rows())}, negligible)) {
                result.points.col(k) = *point;
                result.levels[k] = wanted.direction.dot(*point);
            }
        }
        return result;
    }

    [[nodiscard]] lump_mixture first_guess(const aim& wanted) const {
        lump_mixture mixture;
        for (std::size_t part = 0; part < parts_.size(); ++part) {
            const auto height = [&](const Eigen::VectorXd& scores) {
                const auto point = point_at(part, {scores.data(), to_size(scores.size())}, true);
                return point ? wanted.direction.dot(*point) : -infinity;
            };
            const double radius =
                standard_normal::upper_quantile(std::min(0.25, wanted.probability / parts_[part].weight));
            for (const Eigen::VectorXd& place : lump_search{height, score_count(parts_), radius}.places())
                mixture.add(part, place);
        }
        return mixture;
    }

    [[nodiscard]] lump_mixture fitted(const aim& wanted) {
        constexpr std::size_t count = 2048;
        lump_mixture mixture = first_guess(wanted);
        for (std::size_t round = 0; round < 4; ++round) {
            const lump_sample drawn = mixture.draw(standard_.run(replicates + round, count)->leftCols(count));
            const evaluated seen = evaluate(drawn, wanted);
            std::vector<ranked_point> ranked;
            for (Eigen::Index k = 0; k < seen.levels.size(); ++k)
                ranked.push_back({seen.levels[k], seen.weights[k], 0, 0});
            double level = wanted.level.value_or(level_at_weight(ranked, count));
            // With too few points in the tail there is nothing to fit, so approach it by stages.
            for (ranked_point& each : ranked) each.weight = 1;
            level = std::min(level, level_at_weight(ranked, count / 16.0));
            const Eigen::ArrayXd tail =
                (seen.levels.array() >= level && seen.levels.array() > -infinity).select(seen.weights.array(), 0);
            const Eigen::ArrayXd excess = (tail > 0).select(tail * (seen.levels.array() - level), 0);
            // The density serves the tail's mean as well as its probability. One stray weight must not rule the fit.
            const Eigen::ArrayXd importance = tail / tail.sum() + (excess.sum() > 0 ? 0.5 / excess.sum() : 0) * excess;
            mixture.fit(drawn, importance.min(0.03).matrix(), round == 0 ? 1e-6 : 2e-4);
        }
        return mixture;
    }

    [[nodiscard]] tail<N> tail_along(const aim& wanted) {
        const lump_mixture mixture = fitted(wanted);
        constexpr std::size_t longest_run = 16384;
        weighted_points<N> kept;
        std::vector<ranked_point> ranked;
        std::size_t done = 0;
        for (std::size_t length = setting_.samples > 0 ? setting_.samples / replicates : 256;; length *= 2) {
            for (std::uint32_t run = 0; run < replicates; ++run) {
                const evaluated seen = evaluate(
                    mixture.draw(standard_.run(run, length)->middleCols(to_index(done), to_index(length - done))),
                    wanted);
                for (Eigen::Index k = 0; k < seen.levels.size(); ++k) {
                    if (!(seen.levels[k] > -infinity && seen.weights[k] > 0)) continue;
                    ranked.push_back(
                        {seen.levels[k], seen.weights[k] / 4, static_cast<std::uint32_t>(kept.size()), run});
                    kept.push_back(seen.points.col(k), 0, run);
                }
            }
            done = length;
            // A quarter of the points is about what the tail holds, which sizes the window around the quantile.
            const double weight = static_cast<double>(length * replicates) / 4;
            const tail_share share{weight, weight / wanted.probability, replicates, true};
            const tail_tally<N> none{dimension_, share, level_at_weight(ranked, weight)};
            const tail<N> found = summarise<N>(ranked, kept.points, none, share);
            if (setting_.samples > 0 || found.probability_error <= setting_.target || length >= longest_run)
                return found;
        }
    }

    std::vector<normal_map<N>> parts_;
    Eigen::Index dimension_;
    importance_setting setting_;
    shared_lump_points standard_;
};

}  // namespace buffered_contours::detail
