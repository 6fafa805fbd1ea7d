#pragma once

#include <buffered_contours/core/detail/roots.hpp>
#include <buffered_contours/fitting/second_opinion.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "study/contour_pipeline.hpp"
#include "study/record_groups.hpp"
#include "write/study_parts.hpp"

#include "study/capped_contour.hpp"

namespace buffered_contours::detail {

/// Adds the contours of months or sectors to the study of a whole record. Each group is fitted by itself, in the same
/// way as the whole, and checked against its own states.
class group_pipeline {
public:
    group_pipeline(study& whole, const study_options& options, const group_options& grouping)
        : whole_{&whole},
          series_{&whole.source.value()},  // NOLINT(bugprone-unchecked-optional-access)
          options_{options},
          run_{workers_of(options)},
          plan_{options, whole.state_hours},
          height_{height_and_period(whole.variables)[0]} {
        whole.has_sectors = grouping.sectors > 0;
        whole.rule = grouping.rule;
        if (study unused; whole.model) form_ = chosen_form(*series_, options.fit, options.storms, unused);
        // The groups run side by side. The checks need the first two kinds, whether or not they are wanted.
        options_.executor = {};
        options_.progress = {};
        options_.bands.reset();
        options_.return_periods_years.clear();
        options_.kinds = plan_.kinds();
        options_.kinds.insert(options_.kinds.begin(), {contour_kind::classical, contour_kind::buffered});
    }

    void add(std::vector<study_group> groups) const {
        std::vector<group_tail> tails(groups.size());
        run_.for_each_step(whole_->has_sectors ? "sectors" : "months", groups.size(), [&](std::size_t k) {
            tails[k] = {groups[k].share, find_contours(groups[k], groups.size())};
        });
        whole_->groups = std::move(groups);
        if (whole_->has_sectors && series_->directions)
            add_diagnostics(*whole_, direction_diagnostics(*series_, *series_->directions, height_));
        report_groups();
        for (const double probability : plan_.probabilities()) {
            const double level = whole_level(probability);
            const double composite =
                composite_probability(probability, sharing(tails, probability, level), whole_->rule, level);
            whole_->composite_probabilities.insert(whole_->composite_probabilities.end(), plan_.kinds().size(),
                                                   composite);
            add_diagnostic(
                *whole_,
                note(codes::composite_period,
                     text("by the rule ", name(whole_->rule), ", a structure that is just safe in each of the ",
                          tails.size(), whole_->has_sectors ? " sectors" : " months", " for ",
                          rarity_text(*whole_, probability), " has a composite ",
                          whole_->state_hours ? "return period of " : "", rarity_text(*whole_, composite))));
            compare_with_whole(tails, probability, level);
        }
    }

private:
    using survival_function = std::function<double(double)>;

    [[nodiscard]] Eigen::VectorXd upward() const { return Eigen::VectorXd::Unit(series_->points.rows(), height_); }

    /// Its contours come by probability, with the classical and the buffered one first.
    [[nodiscard]] study contours_of(const time_series& series, std::vector<double> probabilities) const {
        study_options own = options_;
        own.exceedance_probabilities = std::move(probabilities);
        return contour_pipeline{{.variables = series.variables, .state_hours = series.state_hours}, own}.from_group(
            series, form_);
    }

    [[nodiscard]] double whole_level(double probability) const {
        for (const auto& each : whole_->contours) {
            if (each.kind() == contour_kind::classical && each.exceedance_probability() == probability)
                return each.support(upward());
        }
        return contours_of(*series_, {probability}).contours.front().support(upward());
    }

    /// Each group's tail has a margin of its own, so together they can put more above the whole record's level than
    /// that level's probability. They then say only how it is shared.
    static std::vector<group_tail> sharing(std::vector<group_tail> tails, double probability, double level) {
        double total = 0;
        for (const group_tail& each : tails) total += each.survival ? each.share * each.survival(level) : 0;
        for (group_tail& each : tails) each.share /= std::max(total / probability, 1.0);
        return tails;
    }

    /// The wave height's tail: a fit's own, or else the exponential one that has both of the rarest levels.
    [[nodiscard]] survival_function survival_in(const study& part, std::size_t rarest, double probability) const {
        if (part.model && part.counts == counting::states &&
            to_index(part.model->parts.front().form.variable) == height_)
            return
                [marginal = part.model->distribution().conditional<0>({})](double x) { return marginal.survival(x); };
        const double level = part.contours.at(rarest).support(upward());
        const double excess =
            std::max(part.contours.at(rarest + 1).support(upward()) - level, epsilon * std::abs(level));
        return [=](double x) { return std::min(1.0, probability * std::exp((level - x) / excess)); };
    }

    /// Gives the wave height's tail, or nothing if the group gets no contour.
    survival_function find_contours(study_group& group, std::size_t groups) const {
        // A classical contour is often empty at a larger probability, and fewer states or days show no tail.
        constexpr double largest_probability = 0.2;
        constexpr std::size_t fewest_states = 100;
        constexpr std::size_t fewest_days = 15;
        const time_series part = states_in(*series_, group.states);
        std::size_t days = part.times.empty() ? fewest_days : 1;
        for (std::size_t k = 1; k < part.times.size(); ++k)
            days += std::chrono::floor<std::chrono::days>(part.times[k]) !=
                            std::chrono::floor<std::chrono::days>(part.times[k - 1])
                        ? 1U
                        : 0U;
        std::string reason = text("it has only ", group.states.size(), " states",
                                  days < fewest_days && !part.times.empty() ? text(", on ", days, " days") : "");
        // The places of the probabilities, from the rarest. The shortest return periods are given up first.
        std::vector<std::size_t> wanted(
            group.states.size() < fewest_states || days < fewest_days ? 0 : plan_.probabilities().size());
        std::iota(wanted.begin(), wanted.end(), 0);
        std::ranges::sort(wanted, {}, [&](std::size_t k) { return plan_.probabilities()[k]; });
        survival_function survival;
        for (; !wanted.empty() && !survival; wanted.resize(wanted.size() - (survival ? 0 : 1))) {
            std::vector<double> own(wanted.size());
            std::ranges::transform(wanted, own.begin(), [&](std::size_t k) {
                return group_probability(plan_.probabilities()[k], group.share, whole_->rule, groups);
            });
            try {
                if (own.back() > largest_probability)
                    throw std::domain_error{"it occurs too seldom for the return period"};
                survival = fill(group, part, wanted, own);
            } catch (const std::domain_error& error) {
                reason = error.what();
            } catch (const convergence_error& error) {
                reason = error.what();
            }
        }
        if (wanted.size() < plan_.probabilities().size())
            group.diagnostics.push_back(
                warning(codes::sparse_group,
                        text(wanted.empty() ? "too sparse for a contour" : "too sparse for some of its contours",
                             ", so use the whole record's: ", reason)));
        return survival;
    }

    /// Throws std::domain_error, and leaves the group as it is, if its contours cannot be found or are wild.
    survival_function fill(study_group& group, const time_series& part, const std::vector<std::size_t>& wanted,
                           const std::vector<double>& probabilities) const {
        // Storms are counted against the time that a series covers, which its own gaps would misjudge for a sector.
        const double fraction = static_cast<double>(group.states.size()) / static_cast<double>(series_->points.cols());
        const double correction = whole_->counts == counting::storms ? fraction * observed_years(*series_).value_or(1) /
                                                                           observed_years(part).value_or(1)
                                                                     : 1;
        std::vector<double> asked = probabilities;
        for (double& each : asked) each *= correction;
        study found = contours_of(part, asked);
        const std::size_t kinds = found.contours.size() / wanted.size();
        std::vector<diagnostic> remarks = checked(found, part, kinds);
        const survival_function survival = survival_in(found, 0, probabilities.front());
        const Eigen::VectorXd inside = part.points.rowwise().mean();
        const std::vector<any_contour<Eigen::Dynamic>> all = std::exchange(found.contours, {});
        std::vector<std::size_t> places;
        for (std::size_t place = 0; place < whole_->contours.size(); ++place) {
            const auto p = to_size(std::ranges::find(wanted, place / plan_.kinds().size()) - wanted.begin());
            if (p == wanted.size()) continue;
            const any_contour<Eigen::Dynamic>& cap = whole_->contours[place];
            const auto own = with_probability(*std::ranges::find(std::span{all}.subspan(p * kinds, kinds), cap.kind(),
                                                                 &any_contour<Eigen::Dynamic>::kind),
                                              probabilities[p]);
            found.contours.push_back(whole_->rule == sector_rule::norsok ? capped(own, cap, inside) : own);
            places.push_back(place);
            if (const auto limit = whole_->steepness_at(place)) found.steepness_limits.push_back(*limit);
            for (const diagnostic& each : own.diagnostics()) {
                if (each.severity == severity::severe && !has_code(remarks, each.code)) remarks.push_back(each);
            }
        }
        contour_pipeline::add_sea_states(found, options_, nullptr, &part);
        group = {group.label,
                 group.share,
                 std::move(group.states),
                 std::move(found.contours),
                 std::move(places),
                 std::move(found.designs),
                 std::move(found.wind_states),
                 std::move(remarks)};
        return survival;
    }

    /// The second opinion, whose own words would give the return period of the group's states alone.
    [[nodiscard]] static std::vector<diagnostic> checked(const study& found, const time_series& part,
                                                         std::size_t kinds) {
        // With fewer, a contour far beyond the data is more likely chance than a long tail. A higher limit also warns
        // of groups whose long tail is real.
        constexpr Eigen::Index ample_states = 2000;
        convex_contours classical;
        for (std::size_t k = 0; k < found.contours.size(); k += kinds) classical.push_back(*found.contours[k].convex());
        const std::vector<diagnostic> opinion = compare_with_record(classical, part, {}, found.counts).diagnostics;
        const bool is_far = has_code(opinion, codes::far_beyond_data);
        if (is_far && part.points.cols() < ample_states)
            throw std::domain_error{text("its ", part.points.cols(), " states give a contour far beyond them")};
        std::vector<diagnostic> remarks = found.model ? found.model->diagnostics : std::vector<diagnostic>{};
        if (is_far)
            remarks.push_back(severe(codes::far_beyond_data,
                                     "a contour reaches far beyond the group's own states; use a longer record, "
                                     "fewer groups or another recipe"));
        if (has_code(opinion, codes::fit_too_mild))
            remarks.push_back(severe(codes::fit_too_mild,
                                     "the fit is too mild: toward high loads, a contour falls short of the tail of "
                                     "the group's own states; try another recipe, or the storm method"));
        return remarks;
    }

    /// The study repeats what must not be missed. The rest stays with each group.
    void report_groups() const {
        for (const study_group& group : whole_->groups) {
            for (const diagnostic& each : group.diagnostics) {
                if (each.code == codes::sparse_group || each.severity == severity::severe)
                    add_diagnostic(*whole_,
                                   {each.code, each.severity,
                                    text(whole_->has_sectors ? "sector " : "", group.label, ": ", each.message)});
            }
        }
    }

    /// The groups together imply a level for the whole, at which the sum of p P(Hs > x) is Pe.
    void compare_with_whole(const std::vector<group_tail>& tails, double probability, double level) const {
        // Of the level's height above the mean. The first is the larger: a sum of uncertain tails is led by the highest
        // of them, and to be too severe costs less. Tighter limits warn of most sound records.
        constexpr double allowed_above = 0.25;
        constexpr double allowed_below = 0.1;
        constexpr int halvings = 30;
        if (std::ranges::none_of(tails, [](const group_tail& each) { return bool{each.survival}; })) return;
        const double mean = series_->points.row(height_).mean();
        const auto is_exceeded = [&](double trial) {
            double sum = 0;
            for (const group_tail& each : tails)
                sum += each.survival ? each.share * each.survival(std::lerp(mean, level, trial)) : 0;
            return sum > probability;
        };
        const double ratio = last_inside(is_exceeded, 0.0, 8.0, halvings);
        if (ratio <= 1 + allowed_above && ratio >= 1 - allowed_below) return;
        add_diagnostic(*whole_,
                       warning(codes::groups_disagree,
                               text("the ", whole_->has_sectors ? "sectors" : "months",
                                    " together disagree with the whole record: for ", rarity_text(*whole_, probability),
                                    " they give ", whole_->variables[to_size(height_)].name, " = ",
                                    digits{std::lerp(mean, level, ratio), 3}, ", and it gives ", digits{level, 3},
                                    ratio < 1 ? "; the groups may be too mild"
                                              : "; a few storms decide some group, or the whole is too mild")));
    }

    study* whole_;
    const time_series* series_;
    study_options options_;
    workers run_;
    contour_plan plan_;
    Eigen::Index height_;
    std::optional<model_form> form_;
};

}  // namespace buffered_contours::detail
