#pragma once

#include <buffered_contours/core/detail/constants.hpp>
#include <buffered_contours/estimators/detail/invalid_region.hpp>
#include <buffered_contours/estimators/detail/rays/ray_tail.hpp>
#include <buffered_contours/estimators/detail/rays/solved_directions.hpp>
#include <buffered_contours/geometry/detail/point_cloud.hpp>

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// A target leaves several standard errors in hand, so a small excess needs no warning. At this multiple of it, the
/// accuracy is still over two standard errors.
inline constexpr double tolerated_ray_shortfall = 1.5;

struct ray_setting {
    /// The largest standard error of a tail's probability, as a fraction of Pe.
    double target = 0;
    std::uint64_t seed = default_seed;
    /// In all. Zero means as many as the target needs.
    std::size_t rays = 0;
    /// Whether another method takes over from the larger tables, and from any direction that has a spike.
    bool has_successor = false;
    /// For a map that is not open, whose largest values may lie anywhere.
    bool is_from_origin = false;
};

/// Tails of K variables or fewer from rays that all directions share. A direction starts on a small table, and moves
/// on to larger ones until its error meets the target.
///
/// A table at first leaves out a ball around the origin. A linear function of an open map has its largest value over
/// the ball on its surface, so that is right unless the tail reaches the first nodes. If it does, the rays start at
/// the origin.
template <int K>
class shared_rays {
public:
    shared_rays(std::vector<lane_map> parts, Eigen::Index variables, const ray_setting& setting, tail_plan plan)
        : parts_{std::move(parts)}, variables_{variables}, setting_{setting}, plan_{std::move(plan)} {}

    /// Whether the model is known to have no spike.
    [[nodiscard]] bool is_smooth() const { return is_smooth_; }

    /// The error as a multiple of the target.
    [[nodiscard]] double shortfall(const ray_estimate<K>& estimate) const {
        if (!std::isfinite(estimate.found.quantile.error)) return infinity;
        return std::min(estimate.found.probability_error / setting_.target, estimate.level_error / level_target_);
    }

    [[nodiscard]] bool meets_target(const ray_estimate<K>& estimate) const {
        return shortfall(estimate) <= 1 && !(estimate.findings.has_spike && setting_.has_successor);
    }

    /// Whether one table has served every direction so far, at each probability.
    [[nodiscard]] bool is_coherent() const { return setting_.rays > 0 && tables_.size() <= starts_.size(); }

    /// The tails at a probability or, if there are levels, the probabilities above them.
    std::vector<ray_estimate<K>> estimate(std::span<const vector<K>> along, std::span<const double> levels,
                                          double probability) {
        std::vector<ray_estimate<K>> found(along.size());
        first_guesses& start = guesses_at(probability);
        std::vector<std::optional<guess>> guesses(along.size());
        std::map<table_key, std::vector<std::size_t>> waiting;
        for (const std::size_t k : neighbours_together(along)) {
            const std::optional<guess>& own = guesses[k] = start.solved.guess_for(along[k]);
            waiting[{probability, own ? own->size : 0, setting_.is_from_origin || (own && own->is_from_origin)}]
                .push_back(k);
        }
        std::vector<guess> solved;
        while (!waiting.empty()) {
            const auto [key, members] = *waiting.begin();
            waiting.erase(waiting.begin());
            const ray_table<K>& own = table(key);
            for_each_run(members, [&](std::size_t k) {
                found[k] = levels.empty() ? solve(own, along[k], probability, start.iform, guesses[k])
                                          : ray_tail<K>{own, along[k]}.above(levels[k], probability);
                found[k].findings.has_spike &= !is_smooth_;
            });
            for (const std::size_t k : members) {
                guesses[k] = guess_from(found[k], along[k], key);
                if (const auto next = next_table(key, found[k])) {
                    waiting[*next].push_back(k);
                } else if (const auto& reached = guesses[k]; levels.empty() && reached) {
                    solved.push_back(*reached);
                }
            }
        }
        start.solved.add(solved);
        return found;
    }

private:
    using guess = typename solved_directions<K>::entry;

    struct first_guesses {
        /// It also gives the width.
        point_cloud<K> iform;
        solved_directions<K> solved;
    };

    /// Each probability has tables of its own, whose rays are then half as long.
    struct table_key {
        double probability = 0;
        int size = 0;
        bool is_from_origin = false;

        auto operator<=>(const table_key&) const = default;  // NOLINT(modernize-use-nullptr): a false finding
    };

    /// Each size has so many times the rays of the one before. A smaller factor overshoots the target by less, and
    /// takes more rounds.
    static constexpr double growth = 3;
    /// Of a table's values. It keeps all the tables together near a hundred megabytes.
    static constexpr double most_bytes = 48e6;
    /// For a fit's splines, a level will do whatever the error of its probability, if so many of its standard errors
    /// fit within the plan's tolerance. A fit's bounded sides need many times the rays for less.
    static constexpr double errors_in_tolerance = 5;

    [[nodiscard]] ray_estimate<K> solve(const ray_table<K>& table, const vector<K>& direction, double probability,
                                        const point_cloud<K>& iform, const std::optional<guess>& start) const {
        const cloud_extent extent = iform.extent_along(direction);
        const double slope = start ? start->slope : 0;
        // Of Pe. The last step of the solver leaves a fifth of this at most.
        const double tolerance = 2 * std::clamp(direction.maxCoeff() < 1 ? level_target_ * extent.width() * slope : 0,
                                                setting_.target, 10 * setting_.target);
        ray_estimate<K> found = ray_tail<K>{table, direction}.solve({direction, probability, extent.width(), tolerance},
                                                                    start ? start->level : extent.highest, slope);
        // The highest values are those that people read, so they keep the target of their probability.
        if (direction.maxCoeff() < 1)
            found.level_error = std::max(found.found.quantile.error, found.found.superquantile.error) / extent.width();
        return found;
    }

    [[nodiscard]] std::optional<guess> guess_from(const ray_estimate<K>& last, const vector<K>& direction,
                                                  const table_key& key) const {
        // About what one size gains.
        constexpr double gain = 4;
        const tail<K>& own = last.found;
        if (!(own.quantile.error > 0 && std::isfinite(own.quantile.error)) ||
            (last.findings.starts_inside && !key.is_from_origin))
            return std::nullopt;
        return guess{direction,
                     own.boundary_point,
                     own.quantile.value,
                     own.probability_error / own.quantile.error,
                     key.size > 0 && gain * shortfall(last) < 1 ? key.size - 1 : key.size,
                     key.is_from_origin};
    }

    [[nodiscard]] std::size_t scores() const { return to_size(score_count(parts_)); }

    /// Larger sets of rays gain more than more sets do, and most of all beyond the plane.
    [[nodiscard]] std::size_t replicates() const { return scores() <= 2 || setting_.rays > 0 ? 32 : 8; }

    /// In each replicate. The first sizes meet the usual targets in most directions of the benchmark's models.
    [[nodiscard]] double rays_wanted(int size) const {
        if (setting_.rays > 0)
            return std::max(double{lane_count}, static_cast<double>(setting_.rays) / static_cast<double>(replicates()));
        constexpr std::array<double, most_ray_scores> first{2, 120, 230, 750};
        return first.at(scores() - 1) * std::pow(growth, size);
    }

    [[nodiscard]] std::optional<table_key> next_table(const table_key& key, const ray_estimate<K>& last) const {
        if (last.findings.has_spike && setting_.has_successor) return std::nullopt;
        // The rays may meet a spike anywhere but at the first nodes, and few of them need meet it at all.
        const bool needs_origin = last.findings.starts_inside || last.findings.has_spike;
        if (needs_origin && !key.is_from_origin) return table_key{key.probability, key.size, true};
        if (setting_.rays > 0 || (meets_target(last) && !last.findings.has_spike)) return std::nullopt;
        // By then the other method is the quicker. A later change of method wastes rays, and an earlier one gives up on
        // models that they would have served.
        constexpr int last_size_before_successor = 2;
        const ray_table<K>& own = tables_.at(key);
        if (own.is_largest || (setting_.has_successor && key.size == last_size_before_successor)) return std::nullopt;
        return table_key{key.probability, key.size + 1, key.is_from_origin};
    }

    /// The radius at which a linear model's tail starts.
    static double reliability_index(double probability, const lane_map& part) {
        return standard_normal::upper_quantile(std::min(largest_search_probability, probability / part.weight));
    }

    /// In r^2 / 2, a corner of the tail comes nearer than a plane by about half the number of scores.
    [[nodiscard]] double inner_radius(const lane_map& part, double probability) const {
        const double index = reliability_index(probability, part);
        return std::sqrt(std::max(0.0, index * index - 3 - static_cast<double>(part.scores)));
    }

    /// Goes out until neither the probability nor, along any axis, the mean has much left.
    [[nodiscard]] double outer_radius(const lane_map& part, double wanted) const {
        // Of Pe beyond the whole sphere, of which a tail holds about a hundredth. So what is cut off is a hundredth of
        // the error that is sought.
        const double negligible = setting_.target;
        const double negligible_for_mean = 5 * negligible;
        // In r^2 / 2, beyond the index. A tail that needs more has no variance, which is warned of.
        constexpr double furthest = 60;
        constexpr double stride = 0.05;
        const double probability = std::min(wanted / part.weight, 1.0);
        const double index = reliability_index(wanted, part);
        const auto left_beyond = [&](double r) {
            return probability_beyond_radius(r, to_size(part.scores)) / probability;
        };
        const vector<K> usual = spread_at(part, index).cwiseMax(std::numeric_limits<double>::min());
        double radius = index;
        while (left_beyond(radius) > negligible) radius += stride;
        while (radius * radius < index * index + 2 * furthest &&
               left_beyond(radius) * spread_at(part, radius).cwiseQuotient(usual).maxCoeff() > negligible_for_mean)
            radius += 4 * stride;
        return radius;
    }

    /// The valid images of the axes and some other rays, at one radius.
    [[nodiscard]] std::vector<vector<K>> images(const lane_map& part, double radius, double wanted) const {
        random_stream random{default_seed, 0};
        std::vector<weighted_ray> rays = ray_set(to_size(part.scores), wanted, random);
        for (std::size_t k = 0; k < 2 * to_size(part.scores); ++k)
            rays.emplace_back().along.at(k / 2) = k % 2 == 0 ? 1 : -1;
        rays.resize((rays.size() + lane_count - 1) / lane_count * lane_count, rays.back());
        std::vector<vector<K>> found;
        for (std::size_t first = 0; first < rays.size(); first += lane_count) {
            std::array<lanes, most_ray_scores> given;
            std::array<lanes, to_size(K)> points;
            points.fill(lanes::Zero());
            for (std::size_t k = 0; k < given.size() * lane_count; ++k)
                given[k / lane_count][to_index(k % lane_count)] =
                    radius * rays[first + k % lane_count].along[k / lane_count];
            const lane_set invalid = part(given, std::span{points}.first(to_size(variables_)));
            for (Eigen::Index lane = 0; lane < lane_count; ++lane) {
                if (invalid[to_size(lane)]) continue;
                vector<K>& point = found.emplace_back();
                for (Eigen::Index k = 0; k < K; ++k) point[k] = points[to_size(k)][lane];
            }
        }
        return found;
    }

    /// Each variable's range on a sphere.
    [[nodiscard]] vector<K> spread_at(const lane_map& part, double radius) const {
        const std::vector<vector<K>> points = images(part, radius, lane_count);
        vector<K> low = points.empty() ? vector<K>::Zero() : points.front();
        vector<K> high = low;
        for (const vector<K>& each : points) {
            low = low.cwiseMin(each);
            high = high.cwiseMax(each);
        }
        return high - low;
    }

    first_guesses& guesses_at(double probability) {
        if (const auto known = starts_.find(probability); known != starts_.end()) return known->second;
        constexpr std::array<double, most_ray_scores> counts{2, 90, 400, 750};
        point_cloud<K> iform{K};
        for (const lane_map& part : parts_) {
            for (const vector<K>& each :
                 images(part, reliability_index(probability, part), counts.at(to_size(part.scores) - 1)))
                iform.add(each);
            // The median keeps the width positive where the sphere's image is flat.
            iform.add(images(part, 0, 1).at(0));
        }
        vector<K> widths;
        for (Eigen::Index k = 0; k < K; ++k) widths[k] = iform.extent_along(vector<K>::Unit(k).eval()).width();
        return starts_.try_emplace(probability, first_guesses{std::move(iform), solved_directions<K>{widths}})
            .first->second;
    }

    const ray_table<K>& table(const table_key& key) {
        if (const auto known = tables_.find(key); known != tables_.end()) return known->second;
        // In the grid's t. The first gives a bounded tail's probability to 0.1%. The largest tables are finer too.
        const double longest_step = key.size < 3 ? 1 : 0.6;
        std::vector<std::shared_ptr<const radial_grid>> grids;
        double nodes = 0;
        for (const lane_map& part : parts_) {
            grids.push_back(std::make_shared<const radial_grid>(
                to_size(part.scores), key.is_from_origin ? 0 : inner_radius(part, key.probability),
                outer_radius(part, key.probability), longest_step));
            nodes += static_cast<double>(grids.back()->nodes());
        }
        const double share = std::min(1.5 / static_cast<double>(plan_.probabilities.size()), 1.0);
        const double most_rays = share * most_bytes / (nodes * static_cast<double>(replicates() * K * sizeof(double)));
        const double wanted = std::min(rays_wanted(key.size), most_rays);
        // A table that is less than half as large again is not worth building.
        ray_table<K> made{replicates(), 1.5 * wanted > most_rays};
        made.bundles.resize(replicates() * parts_.size());
        plan_.run.for_each(made.bundles.size(), [&](std::size_t k) {
            const random_stream random{setting_.seed, to_size(key.size) * made.bundles.size() + k};
            made.bundles[k] = std::make_unique<const ray_bundle<K>>(
                parts_[k % parts_.size()], variables_, grids[k % parts_.size()], wanted, random, plan_.run);
        });
        refuse_if_invalid(made, key.probability);
        return tables_[key] = std::move(made);
    }

    /// The search for invalid regions that comes first can miss a thin one.
    void refuse_if_invalid(const ray_table<K>& made, double probability) const {
        double invalid = 0;
        double squares = 0;
        std::size_t worst = 0;
        for (std::size_t k = 0; k < made.bundles.size(); ++k) {
            const double own =
                made.bundles[k]->invalid_probability() / probability / static_cast<double>(made.replicates);
            invalid += own;
            squares += own * own;
            if (made.bundles[k]->invalid_probability() > made.bundles[worst]->invalid_probability()) worst = k;
        }
        if (!is_too_often_invalid(invalid, squares)) return;
        refuse_invalid_region(
            [&] { parts_[worst % parts_.size()].refuse(made.bundles[worst]->invalid_scores(), variables_); },
            invalid * probability, probability);
    }

    /// Neighbours meet the same rays, which are then still in the cache.
    [[nodiscard]] static std::vector<std::size_t> neighbours_together(std::span<const vector<K>> along) {
        std::vector<std::size_t> order(along.size());
        std::iota(order.begin(), order.end(), 0);
        constexpr int bands_per_unit = 4;
        std::vector<std::pair<int, double>> keys;
        keys.reserve(along.size());
        for (const vector<K>& u : along) {
            int band = 0;
            for (Eigen::Index k = 2; k < K; ++k)
                band = band * 4 * bands_per_unit + static_cast<int>(bands_per_unit * (u[k] + 1));
            keys.emplace_back(band, std::atan2(u[1], u[0]));
        }
        std::ranges::sort(order, {}, [&](std::size_t k) { return keys[k]; });
        return order;
    }

    void for_each_run(const std::vector<std::size_t>& members, const std::function<void(std::size_t)>& task) const {
        constexpr std::size_t run_length = 8;
        plan_.run.for_each_step("directions", (members.size() + run_length - 1) / run_length, [&](std::size_t run) {
            for (std::size_t k = run * run_length; k < std::min((run + 1) * run_length, members.size()); ++k)
                task(members[k]);
        });
    }

    std::vector<lane_map> parts_;
    Eigen::Index variables_;
    bool is_smooth_ = std::ranges::all_of(parts_, &lane_map::is_smooth);
    ray_setting setting_;
    tail_plan plan_;
    double level_target_ = is_smooth_ && scores() > 2 ? plan_.tolerance / errors_in_tolerance : 0;
    std::map<table_key, ray_table<K>> tables_;
    std::map<double, first_guesses> starts_;
};

}  // namespace buffered_contours::detail
