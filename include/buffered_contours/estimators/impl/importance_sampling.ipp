#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/estimators/detail/importance/directional_sampler.hpp>
#include <buffered_contours/estimators/detail/importance/spike_parts.hpp>
#include <buffered_contours/estimators/detail/model_checks.hpp>
#include <buffered_contours/estimators/detail/rays/shared_rays.hpp>
#include <buffered_contours/estimators/detail/sampled/sample_source.hpp>
#include <buffered_contours/estimators/importance_sampling.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Importance sampling. With up to four scores and variables, the directions share rays, which hold K variables.
/// With four, those that the rays leave short of the target get samples of their own, and with more, all do. N is
/// Eigen::Dynamic.
template <int N, int K>
class importance_source final : public sample_source<N> {
    using result = tail<N>;
    using directions = std::span<const vector<N>>;

public:
    importance_source(const std::vector<lane_map>& parts, Eigen::Index variables, const importance_setting& setting,
                      const tail_plan& plan)
        : sample_source<N>{"importance", plan.run}, variables_{variables}, setting_{setting} {
        const Eigen::Index size = std::max(variables, score_count(parts));
        if (size < 4 || (size == 4 && setting.samples == 0))
            rays_.emplace(parts, variables, ray_setting{setting.target, setting.seed, setting.samples}, plan);
        if (size >= 4 && !(rays_ && rays_->is_smooth())) sampler_.emplace(parts, variables, setting, plan.run);
    }

    std::vector<double> exceedance(directions along, std::span<const double> levels, double probability) override {
        std::vector<double> found(along.size());
        by_either_method(
            along, levels, probability, [&](std::size_t k, const ray_estimate<K>& own) { found[k] = own.probability; },
            [&](std::size_t k, auto& sampler) { found[k] = sampler.exceedance(along[k], levels[k], probability); });
        return found;
    }

    [[nodiscard]] bool is_coherent() const override { return rays_ && rays_->is_coherent(); }

private:
    std::vector<result> find_tails(directions along, double probability) override {
        std::vector<result> found(along.size());
        std::vector<double> shortfalls(along.size());
        const auto take = [&](std::size_t k, const ray_estimate<K>& estimate) {
            shortfalls[k] = rays_->shortfall(estimate);
            const tail<K>& own = estimate.found;
            found[k] = {own.quantile, own.superquantile, own.boundary_point.head(variables_), own.mean.head(variables_),
                        own.probability_error};
        };
        by_either_method(along, {}, probability, take, [&](std::size_t k, auto& sampler) {
            found[k] = this->completed(sampler.tail_along(along[k], probability), along[k]);
            shortfalls[k] = found[k].probability_error / setting_.target;
        });
        warn_if_imprecise(found, shortfalls, probability);
        return found;
    }

    void by_either_method(directions along, std::span<const double> levels, double probability,
                          const std::function<void(std::size_t, const ray_estimate<K>&)>& take,
                          const std::function<void(std::size_t, directional_sampler<N>&)>& sample) {
        std::vector<ray_estimate<K>> estimates;
        if (rays_) {
            std::vector<vector<K>> padded(along.size(), vector<K>::Zero());
            for (std::size_t k = 0; k < along.size(); ++k) std::ranges::copy(along[k], padded[k].begin());
            estimates = rays_->estimate(padded, levels, probability);
        }
        std::vector<std::size_t> left;
        for (std::size_t k = 0; k < along.size(); ++k) {
            // A direction's own sample could miss a spike that the rays have seen.
            if (rays_ && (!sampler_ || rays_->meets_target(estimates[k]) || estimates[k].findings.has_spike)) {
                take(k, estimates[k]);
            } else {
                left.push_back(k);
            }
        }
        if (sampler_)
            this->run().for_each_step("directions", left.size(),
                                      [&, &own = *sampler_](std::size_t k) { sample(left[k], own); });
    }

    void warn_if_imprecise(const std::vector<result>& found, const std::vector<double>& shortfalls,
                           double probability) {
        const double worst = worst_probability_error(found);
        // A tail is worth as many independent points as would give its error.
        if (setting_.samples > 0 && worst > 0)
            this->check_tail_points(1 / (worst * worst), setting_.samples, probability);
        if (std::ranges::any_of(found, [](const result& each) { return std::isinf(each.quantile.error); })) {
            return this->warn(probability,
                              severe(codes::error_unknown,
                                     "importance sampling did not resolve some tail, so that level may be far off and "
                                     "its error is unknown; ask for more samples, or use another method"));
        }
        if (setting_.samples > 0 ||
            std::ranges::none_of(shortfalls, [](double each) { return each >= tolerated_ray_shortfall; }))
            return;
        this->warn(probability,
                   warning(codes::accuracy_missed, text("importance sampling fell short of its usual accuracy: a "
                                                        "tail's probability has a standard error of ",
                                                        digits{100 * worst, 2}, "% of Pe; ask for more samples")));
    }

    Eigen::Index variables_;
    importance_setting setting_;
    std::optional<shared_rays<K>> rays_;
    std::optional<directional_sampler<N>> sampler_;
};

template <int N>
source_pointer<N> make_importance_source(const importance_sampling& method, const std::vector<lane_map>& parts,
                                         Eigen::Index variables, const tail_plan& plan) {
    // The accuracies that importance_sampling documents, as fractions of Pe, by the number of variables.
    constexpr double accuracy_in_two = 0.01;
    constexpr double accuracy_in_three = 0.005;
    constexpr double accuracy_in_more = 0.03;
    // Standard errors that must fit within the accuracy. A normal error passes the first once in 2,000 directions and
    // the second once in 150,000, which suits the hundreds of a plane and the thousands beyond it.
    const double errors_in_accuracy = variables == 2 ? 3.5 : 4.5;
    const double accuracy = variables == 2 ? accuracy_in_two : (variables == 3 ? accuracy_in_three : accuracy_in_more);
    const importance_setting setting{method.samples, method.seed, accuracy / errors_in_accuracy};
    const bool is_smooth = std::ranges::all_of(parts, &lane_map::is_smooth);
    const model_checks checks{
        is_smooth ? std::vector<normal_map<N>>{} : std::vector<normal_map<N>>{parts.begin(), parts.end()}, plan};
    const std::vector<lane_map> pieces =
        is_smooth ? parts : split_at_spikes<N>(parts, std::ranges::min(plan.probabilities));
    source_pointer<N> source;
    if (variables <= 2) {
        source = std::make_unique<importance_source<N, 2>>(pieces, variables, setting, plan);
    } else if (variables == 3) {
        source = std::make_unique<importance_source<N, 3>>(pieces, variables, setting, plan);
    } else {
        source = std::make_unique<importance_source<N, 4>>(pieces, variables, setting, plan);
    }
    checks.report_to(*source);
    return source;
}

}  // namespace buffered_contours::detail
