#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "study/design_values.hpp"
#include "study/group_contours.hpp"
#include "write/study_parts.hpp"

#include <buffered_contours/fitting/detail/group_model.hpp>

namespace buffered_contours::detail {

/// Adds months and sectors to the study of a whole record. They get contours if it has any.
class group_pipeline {
public:
    /// `known` is a fit to the record, if there is one.
    group_pipeline(study& whole, study_options options, const std::optional<fitted_model>& known, double confidence)
        : whole_{&whole},
          series_{&whole.source.value()},  // NOLINT(bugprone-unchecked-optional-access)
          options_{std::move(options)},
          run_{workers_of(options_)},
          storms_{whole.model ? whole.model->storms : options_.storms},
          tails_{*series_, known ? known->tails : fitted_storm_tails{}, {storms_, confidence}},
          asked_{probabilities_of(options_, whole.state_hours)},
          height_{height_first(whole.variables).front()} {
        whole.rule = options_.groups.value_or(group_options{}).rule;
        if (whole.contours.empty() ? known.has_value() : options_.method != contour_method::empirical)
            models_.emplace(default_fit(known), *series_);
        if (whole.model && whole.extremes.variables.empty()) tails_.follow(*whole.model, run_);
        for (std::size_t k = 0; k < whole.variables.size(); ++k) of_whole_.push_back(tails_.of(k));
    }

    void add() const {
        for (record_groups& each : groups_of(*series_, options_.groups)) add(each);
        if (whole_->groups.back().grouping == grouping::sectors && series_->directions)
            add_diagnostics(*whole_, direction_diagnostics(*series_, *series_->directions, to_index(height_)));
    }

private:
    [[nodiscard]] fitted_model default_fit(const std::optional<fitted_model>& known) const {
        model_form form = form_for(*series_, recipe::splines);
        form.storms = storms_;
        // Sea states at a given wind are found many times faster if no period comes before it.
        std::ranges::sort(form.variables.begin() + 1, form.variables.end(), {}, [&](const variable_form& each) {
            return std::pair{is_wave_period(whole_->variables[each.variable]), each.variable};
        });
        const auto is_same = [](const fitted_variable& part, const variable_form& each) {
            return part.form.family == each.family && part.form.variable == each.variable &&
                   part.form.given == each.given;
        };
        return known && std::ranges::equal(known->parts, form.variables, is_same) ? *known
                                                                                  : fit_parts(*series_, form, run_);
    }

    void add(record_groups& parts) const {
        const std::size_t count = parts.groups.size();
        std::vector<group_levels> levels;
        for (fitted_storm_tails& each : tails_.shared_out(parts.circle, run_))
            levels.emplace_back(std::move(each), of_whole_, parts.circle.shares[std::ssize(levels)], whole_->rule,
                                count);
        std::optional<group_contours> contours;
        if (!whole_->contours.empty()) contours.emplace(*whole_, options_, whole_->rule, count);
        std::vector<study_group> groups = parts.groups;
        run_.for_each_step(name(groups.front().grouping), count,
                           [&](std::size_t k) { fill(groups[k], parts, k, levels[k], contours); });
        report(groups);
        for (const double each : asked_) add_composite(groups, levels, each);
        std::ranges::move(groups, std::back_inserter(whole_->groups));
    }

    void fill(study_group& group, const record_groups& parts, std::size_t place, const group_levels& levels,
              const std::optional<group_contours>& contours) const {
        const double commonest = std::ranges::max(asked_);
        if (levels.is_rare(commonest, contours || !of_whole_[height_].counts_storms_at(commonest) ? whole_->counts
                                                                                                  : counting::storms))
            add_diagnostic(group, note(codes::rare_group,
                                       text("too seldom seen to have a level for ", rarity_text(*whole_, commonest),
                                            ", so given the higher one that a tenth of the sea states there exceed")));
        if (options_.method == contour_method::empirical && contours)
            return contours->add(group, parts.states_near(place), {}, levels);
        std::vector<return_levels> asked;
        asked.reserve(asked_.size());
        for (const double each : asked_) asked.push_back({years_of(each, *whole_), each});
        group.extremes = levels.extremes(asked);
        if (!models_) return;
        const time_series part = parts.states_near(place);
        const fitted_model model = models_->of(part, levels.tails());
        if (contours) contours->add(group, part, model, levels);
        const joint_model joint = model;
        group.associated = associated_at(joint, group.extremes, true, *whole_);
        if (!options_.waves) return;
        for (std::size_t k = 0; k < asked_.size(); ++k)
            add_group_waves(group, model, levels.probability(asked_[k], counting::states), whole_->waves.at(k),
                            levels.capping_probability(asked_[k]) == asked_[k], options_, *whole_);
    }

    /// The study has each code once, with the groups that raise it and what the first of the gravest says.
    void report(const std::vector<study_group>& groups) const {
        std::vector<std::pair<diagnostic, std::vector<std::string>>> all;
        for (const study_group& group : groups) {
            for (const diagnostic& each : group.diagnostics) {
                auto same = std::ranges::find_if(all, [&](const auto& other) {
                    return other.first.code == each.code && other.first.severity == each.severity;
                });
                if (same == all.end()) same = all.insert(same, {each, {}});
                if (std::ranges::count(same->second, group.label) == 0) same->second.push_back(group.label);
            }
        }
        for (auto& [found, labels] : all) {
            const bool is_of_first =
                labels.size() > 1 && found.code != codes::rare_group && found.code != codes::not_proper;
            found.message =
                text(groups.front().grouping == grouping::months ? "" : (labels.size() > 1 ? "sectors " : "sector "),
                     joined(labels), ": ", is_of_first ? text("in ", labels.front(), ", ") : "", found.message);
            add_diagnostic(*whole_, found);
        }
    }

    void add_composite(const std::vector<study_group>& groups, const std::vector<group_levels>& levels,
                       double probability) const {
        std::vector<group_tail> tails(groups.size());
        for (std::size_t k = 0; k < groups.size(); ++k)
            tails[k] = {groups[k].share, [&own = levels[k].tails()[height_]->design.by(whole_->counts)](double x) {
                            return own.rate(x);
                        }};
        const double composite = composite_probability(probability, tails, whole_->rule,
                                                       of_whole_[height_].design.by(whole_->counts).level(probability));
        whole_->composites.push_back({groups.front().grouping, probability, composite});
        add_diagnostic(*whole_,
                       note(codes::composite_period,
                            text("by the rule ", name(whole_->rule), ", a structure that is just safe in each of the ",
                                 groups.size(), " ", name(groups.front().grouping), " for ",
                                 rarity_text(*whole_, probability), " has a composite ",
                                 whole_->state_hours ? "return period of " : "", rarity_text(*whole_, composite))));
    }

    study* whole_;
    const time_series* series_;
    study_options options_;
    workers run_;
    storms storms_;
    whole_tails tails_;
    std::vector<double> asked_;
    std::size_t height_;
    std::vector<storm_tail> of_whole_;
    std::optional<group_models> models_;
};

}  // namespace buffered_contours::detail
