#pragma once

#include <buffered_contours/fitting/counted_model.hpp>
#include <buffered_contours/fitting/detail/storm_tail.hpp>
#include <buffered_contours/fitting/detail/tail_matching.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <stdexcept>
#include <vector>

namespace buffered_contours {
namespace detail {

/// Changes a variable so that, at the probability m Pe, it has its tail's classical and buffered levels by storms.
class storm_levels {
public:
    /// Gives the variable these levels, and returns the normal scores that it then has at some others.
    using fit_function = std::function<std::vector<double>(const wanted_levels&, std::span<const double> levels)>;

    storm_levels(const storm_tail& tail, double probability, double raised_probability)
        : rates_{&tail.design},
          probability_{probability},
          raised_{raised_probability},
          score_{standard_normal::upper_quantile(raised_probability)} {}

    /// A spline rounds off the bend where rare storms take over, so what it misses is added to what is asked of it.
    void apply(const fit_function& fit) {
        // Of the buffer, the distance between the two levels.
        constexpr double tolerance = 0.01;
        constexpr int most_rounds = 5;
        // The tail is measured at so many steps of the rarity, which leave out 2% of it.
        constexpr int steps = 8;
        constexpr double step = 0.5;
        const double level = rates_->storms.level(probability_);
        const double buffer = rates_->storms.mean_beyond(probability_) - level;
        std::vector<double> levels;
        for (int k = -2; k <= steps; ++k)
            levels.push_back(wanted(standard_normal::upper_quantile(std::min(raised_ * std::exp(-k * step), 0.5))));
        for (int round = 0; round < most_rounds; ++round) {
            const std::vector<double> scores = fit([this](double score) { return wanted(score); }, levels);
            rate_curve reached;
            for (std::size_t k = 0; k < levels.size(); ++k)
                reached.add(levels[k], -std::log(standard_normal::survival(scores[k])));
            if (reached.empty()) return;
            const double short_of_level = level - reached.level(raised_);
            const double short_of_buffer = buffer - (reached.mean_beyond(raised_) - reached.level(raised_));
            if (std::abs(short_of_level) + std::abs(short_of_buffer) <= tolerance * buffer) return;
            shift_ += short_of_level;
            stretch_ *= std::clamp(buffer / (buffer - short_of_buffer), 0.5, 2.0);
        }
    }

private:
    /// From a little below the contour, the level that has the rate p / m by storms stands at p. Further down that
    /// fades into the level by states, so that the other sides of a contour keep the record's own body.
    [[nodiscard]] double wanted(double score) const {
        // In scores: a spline's value reaches as far as the first, and the second keeps the levels rising.
        constexpr double margin = 0.5;
        constexpr double fade = 1.5;
        const double exact = std::max(score_ - margin, margin);
        const double start = std::max(exact - fade, 0.0);
        const double rate = standard_normal::survival(score);
        const double level = rates_->storms.level(probability_);
        const double own = rates_->storms.level(rate * probability_ / raised_);
        return std::lerp(rates_->states.level(rate), own + shift_ + (stretch_ - 1) * std::max(own - level, 0.0),
                         std::clamp((score - start) / (exact - start), 0.0, 1.0));
    }

    const counted_rates* rates_;
    double probability_;
    double raised_;
    double score_;
    double shift_ = 0;
    double stretch_ = 1;
};

}  // namespace detail

BUFFERED_CONTOURS_INLINE counted_model by_storms(const fitted_model& model, double exceedance_probability) {
    using namespace detail;
    // Above this, a classical contour is often empty.
    constexpr double greatest_probability = 0.3;
    check_exceedance_probability("by_storms", exceedance_probability);
    const fitted_variable& first = model.parts.at(0);
    if (model.tails.size() != model.parts.size())
        throw std::invalid_argument{"by_storms: the model must come from fit_model"};
    const storm_tail& lead = *model.tails[first.form.variable];
    lead.require_storms(exceedance_probability);
    counted_model found{model, lead.design.states.rate(lead.design.storms.level(exceedance_probability))};
    if (found.exceedance_probability > greatest_probability)
        throw std::domain_error{"storms: the return period is too short; most sea states would be beyond the contour"};
    if (first.form.family != family::quantile_spline) return found;
    std::vector<double>& controls = found.model.parts.front().table.rows.front();
    storm_levels{lead, exceedance_probability, found.exceedance_probability}.apply(
        [&](const wanted_levels& wanted, std::span<const double> levels) {
            controls = with_upper_half(controls, wanted);
            std::vector<double> scores(levels.size());
            std::ranges::transform(levels, scores.begin(),
                                   [own = quantile_spline{{controls}}](double x) { return own.to_normal(x); });
            return scores;
        });
    const quantile_spline given = found.model.parts.front().table(0);
    for (fitted_variable& each : found.model.parts) {
        if (each.form.family != family::quantile_spline || each.form.given != first.form.variable ||
            !model.tails[each.form.variable])
            continue;
        const storm_tail& own = *model.tails[each.form.variable];
        own.require_storms(exceedance_probability);
        storm_levels{own, exceedance_probability, found.exceedance_probability}.apply(
            [&](const wanted_levels& wanted, std::span<const double> levels) {
                match_upper_half(each.table, given, wanted);
                return marginal_scores(each.table, given, levels);
            });
    }
    return found;
}

}  // namespace buffered_contours
