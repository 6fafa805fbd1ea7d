#pragma once

#include <buffered_contours/fitting/bootstrap.hpp>
#include <buffered_contours/fitting/check_fit.hpp>
#include <buffered_contours/fitting/detail/record_steepness.hpp>
#include <buffered_contours/io/study.hpp>
#include <buffered_contours/models/joint_model.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "study/both_countings.hpp"
#include "study/capped_contour.hpp"
#include "study/contour_plan.hpp"
#include "study/design_values.hpp"
#include "study/turbine_states.hpp"

namespace buffered_contours::detail {

using convex_contours = std::vector<convex_contour<Eigen::Dynamic>>;

/// The steps of a study of contours, each of which adds to it.
class contour_pipeline {
public:
    contour_pipeline(study start, const study_options& options)
        : found_{std::move(start)}, options_{options}, plan_{options, found_.state_hours} {
        // The default directions grow with the square of the variables, and beyond this take days and gigabytes.
        constexpr std::size_t most_variables = 50;
        if (found_.variables.size() > most_variables && options.directions == 0)
            throw option_error{"directions",
                               text("there are ", found_.variables.size(),
                                    " variables, and above the limit of 50 the number of directions must be given")};
        if (found_.source && found_.variables.size() == 1)
            throw option_error{"columns", text("a contour needs two variables, and the record has only ",
                                               found_.variables[0].heading())};
        for (const contour_kind each : plan_.kinds()) {
            if (is_open_curve(each) && found_.variables.size() != 2)
                throw option_error{"kinds", text("the kind \"", name(each), "\" needs two variables, but there are ",
                                                 found_.variables.size())};
        }
        check_winds(options.winds, found_);
        check_wave_options(options.waves, found_);
        if (options.hub.height || options.hub.minutes) static_cast<void>(hub_winds{found_.variables, options.hub});
        try {
            if (options.design && options.design->steepness)
                static_cast<void>(in_units_of(*options.design->steepness, found_.variables));
        } catch (const std::invalid_argument& error) {
            throw option_error{"steepness", error.what()};
        }
        if (options.method == contour_method::storms && options.counts == counting::states)
            throw option_error{"counts", "the method storms always counts storms"};
        if (options.method == contour_method::empirical && options.counts == counting::storms)
            throw option_error{"counts", "the method empirical takes the rows as independent, and so counts states"};
        found_.counts =
            options.method == contour_method::storms ? counting::storms : options.counts.value_or(counting::states);
        found_.seed = options.seed;
        found_.a_factor = options.a_factor;
        found_.inflation = options.inflation;
    }

    /// With the kinds that the study came to have.
    [[nodiscard]] const study_options& options() const { return options_; }

    study from_model(const joint_model& model) && {
        if (needs_record())
            throw option_error{"method",
                               text("the method ", name(options_.method), " needs a record, and not a model")};
        if (options_.bands) throw option_error{"bands", "confidence bands need a record, and not a model"};
        if (options_.groups) throw option_error{"groups", "months and sectors need a record, and not a model"};
        if (found_.counts == counting::storms)
            throw option_error{"counts", "a model has no storms to count; give the record that it was fitted to"};
        add_proper([&] { add_model_contours(model, plan_.probabilities()); });
        add_single_waves(found_, model, plan_.probabilities(), options_);
        return finished(model, model.steepness());
    }

    study from_record() {
        const record& source = found_.source.value();  // NOLINT(bugprone-unchecked-optional-access)
        // At once, since a fit to such a record may fail or take long.
        withhold_if_severe(found_, options_.force);
        bool has_storm_tails = options_.method == contour_method::storms;
        if (needs_record()) {
            add_proper([&] { add_model_free_contours(source); });
            add_diagnostics(found_, coverage_diagnostics(source, plan_.probabilities()));
            add_bands(source, options_.storms, false);
        } else {
            const model_form form = chosen_form(source, options_.fit, options_.storms, found_);
            const fitted_model& model = found_.model.emplace(fit_model(source, form, execution()));
            has_storm_tails = form.has_storm_tails();
            found_.check = check_against(model, source, plan_.probabilities(), execution(), model.tails);
            add_proper([&] { add_fitted_contours(model); });
            add_bands(source, form, !has_storm_tails);
        }
        if (has_storm_tails) {
            found_.extremes = extremes_with(found_.model ? found_.model->tails : fitted_storm_tails{}, source,
                                            {.exceedance_probabilities = plan_.probabilities(),
                                             .confidence = options_.bands.value_or(band_options{}).confidence,
                                             .storms = found_.model ? found_.model->storms : options_.storms});
        }
        for (std::size_t k = 0; options_.method != contour_method::empirical && k < found_.contours.size(); ++k)
            found_.highest.push_back(other_counting{found_, source, options_}.both_for(found_.contours[k]));
        const std::optional<fitted_model> fit =
            found_.model ? found_.model : default_fit_of(source, options_.storms, workers_of(options_));
        if (options_.waves && !fit)
            throw option_error{"waves", "single waves need a model, and none can be fitted to this record"};
        if (options_.waves) add_single_waves(found_, sea_in(*fit), plan_.probabilities(), options_);
        return finished(fit ? std::optional{fit->joint()} : std::nullopt,
                        fit ? fit->steepness : steepness_in(source, series_clock{source}));
    }

    /// With no checks, and nothing that goes with them.
    study contours_alone(const time_series& series, const std::optional<fitted_model>& model) && {
        add_proper([&] { model ? add_fitted_contours(*model) : add_model_free_contours(series); });
        return std::move(found_);
    }

    /// Adds the design sea states and a turbine's, to a study that has its contours and their limits of steepness.
    static void add_sea_states(study& found, const study_options& options, const std::optional<joint_model>& model,
                               const time_series* series) {
        if (options.design || found.variables.size() <= most_quick_variables) {
            design_state_options design = options.design.value_or(design_state_options{});
            workers_of(options).begin("design sea states");
            for (const auto& each : found.contours) {
                design.steepness = found.steepness_at(found.designs.size());
                found.designs.push_back(design_states(each, found.variables, design));
            }
        }
        if (!options.winds.empty()) add_turbine_states(found, options, model, series);
    }

private:
    /// Resampling a fit of more takes hours, and the projections for their design sea states take seconds.
    static constexpr std::size_t most_quick_variables = 3;

    [[nodiscard]] bool needs_record() const {
        return options_.method == contour_method::empirical || options_.method == contour_method::storms;
    }
    [[nodiscard]] execution_options execution() const { return {options_.executor, options_.progress}; }

    [[nodiscard]] contour_options shaping() const {
        contour_options own{
            .directions = options_.directions, .executor = options_.executor, .progress = options_.progress};
        own.tolerance = options_.tolerance.value_or(own.tolerance);
        return own;
    }

    [[nodiscard]] any_method model_method() const {
        switch (options_.method) {
            case contour_method::quadrature: return quadrature{};
            case contour_method::importance: return importance_sampling{options_.samples, options_.seed};
            case contour_method::monte_carlo: return monte_carlo{options_.samples, options_.seed};
            default: return automatic{options_.samples, options_.seed};
        }
    }

    /// `add` finds the contours of the plan. With the default kinds, the valid ones then take the place of classical
    /// ones that are improper.
    void add_proper(const std::function<void()>& add) {
        add();
        const auto is_improper = [](const any_contour<Eigen::Dynamic>& each) {
            return each.kind() == contour_kind::classical && has_code(each.diagnostics(), codes::not_proper);
        };
        if (options_.keeps_improper || options_.kinds != study_options{}.kinds ||
            std::ranges::none_of(found_.contours, is_improper))
            return;
        std::vector<any_contour<Eigen::Dynamic>> all = std::exchange(found_.contours, {});
        const fit_check check = found_.check;
        plan_ = {{.exceedance_probabilities = plan_.probabilities(), .kinds = {contour_kind::valid}},
                 found_.state_hours};
        add();
        found_.check = check;
        for (std::size_t k = 0; k < found_.contours.size(); ++k)
            all[k * all.size() / found_.contours.size()] = found_.contours[k];
        found_.contours = std::move(all);
        options_.kinds.front() = contour_kind::valid;
        plan_ = {options_, found_.state_hours};
        add_diagnostic(found_, note(codes::not_proper,
                                    "the classical contour falls short of some of its levels, so the valid contour, "
                                    "which reaches them all, is given in its place"));
    }

    void add_model_contours(const joint_model& model, const std::vector<double>& probabilities) {
        std::vector<any_contour<Eigen::Dynamic>> regions;
        for (const double probability : probabilities) {
            for (const contour_kind kind : plan_.kinds()) {
                if (is_region(kind))
                    regions.emplace_back(region_of_kind(model, kind, probability, tracing_of(options_)));
            }
        }
        const contour_request request{probabilities, plan_.request().kinds};
        add_in_order(probabilities.size(),
                     request.kinds.empty() ? convex_contours{} : contours(model, request, model_method(), shaping()),
                     regions, [&] { return mean(model); });
    }

    void add_fitted_contours(const fitted_model& model) {
        if (found_.counts == counting::states) return add_model_contours(model, plan_.probabilities());
        for (const double probability : plan_.probabilities()) {
            const counted_model own = by_storms(model, probability);
            add_model_contours(own.model, {own.exceedance_probability});
            for (auto& each : std::span{found_.contours}.last(plan_.kinds().size()))
                each = with_probability(each, probability);
        }
    }

    void add_model_free_contours(const time_series& source) {
        const bool is_storms = options_.method == contour_method::storms;
        for (const contour_kind kind : plan_.kinds()) {
            if (is_region(kind) || (is_storms && contour_plan::is_scaled(kind)))
                throw option_error{
                    "kinds", text("the method ", name(options_.method), " has no contour of the kind ", name(kind))};
        }
        if (is_storms) {
            if (!source.state_hours)
                throw option_error{"method", "the method storms needs the duration of a sea state, which is not known"};
            return add_storm_contours(source);
        }
        if (options_.bands) throw option_error{"bands", "the method empirical has no confidence bands"};
        const stored_sample<Eigen::Dynamic> sample{source.points};
        add_in_order(plan_.probabilities().size(), contours(sample, plan_.request(), empirical{}, shaping()), {},
                     [&] { return sample.mean(); });
    }

    /// The second opinion needs the classical contours, whether or not they are wanted.
    void add_storm_contours(const time_series& source) {
        contour_request request = plan_.request();
        request.kinds.push_back(contour_kind::classical);
        convex_contours wanted;
        convex_contours classical;
        for (auto& each : contours(source, request, options_.storms, shaping()))
            ((wanted.size() + classical.size() + 1) % request.kinds.size() == 0 ? classical : wanted)
                .push_back(std::move(each));
        add_in_order(plan_.probabilities().size(), wanted, {}, {});
        found_.check.second_opinion = compare_with_record(classical, source, execution());
        add_diagnostics(found_.check, found_.check.second_opinion.diagnostics);
    }

    /// By probability and then by kind, as `regions` are already.
    void add_in_order(std::size_t probabilities, const convex_contours& convex,
                      const std::vector<any_contour<Eigen::Dynamic>>& regions,
                      const std::function<Eigen::VectorXd()>& centre) {
        const std::vector<contour_kind>& built = plan_.request().kinds;
        auto region = regions.begin();
        for (std::size_t p = 0; p < probabilities; ++p) {
            const auto own = [&](contour_kind kind) -> const convex_contour<Eigen::Dynamic>& {
                return convex.at(p * built.size() + to_size(std::ranges::find(built, kind) - built.begin()));
            };
            for (const contour_kind kind : plan_.kinds()) {
                if (is_region(kind)) {
                    found_.contours.push_back(*region++);
                } else if (kind == contour_kind::a_factor) {
                    found_.contours.emplace_back(a_factor(own(contour_kind::buffered), options_.a_factor.value_or(1)));
                } else if (kind == contour_kind::inflated) {
                    found_.contours.emplace_back(
                        inflate(own(contour_kind::buffered), options_.inflation.value_or(1), centre()));
                } else {
                    found_.contours.emplace_back(own(kind));
                }
            }
        }
    }

    template <class Basis>
        requires std::same_as<Basis, model_form> || std::same_as<Basis, storms>
    void add_bands(const record& source, const Basis& basis, bool resamples) {
        if (!options_.bands) return;
        const band_options& asked = *options_.bands;
        if (!(asked.confidence > 0 && asked.confidence < 1))
            reject("study", "the bands' confidence", asked.confidence, "above 0 and below 1");
        if (resamples && asked.resamples == 0 && found_.variables.size() > most_quick_variables) {
            return add_diagnostic(found_, warning(codes::no_bands,
                                                  "there are no confidence bands, which take hours for a fit to four "
                                                  "or more variables; give the number of resamples to have them"));
        }
        if (plan_.request().kinds.empty())
            return add_diagnostic(
                found_, warning(codes::no_bands,
                                "there are no confidence bands, which need the kind classical, buffered or valid"));
        bootstrap_options effort{asked.resamples,   asked.confidence,  asked.block_hours, options_.seed,
                                 options_.executor, options_.progress, found_.counts};
        constexpr double beyond_each_end = 5;
        if (effort.resamples == 0)
            effort.resamples =
                std::max(bootstrap_options{}.resamples,
                         static_cast<std::size_t>(std::lround(2 * beyond_each_end / (1 - asked.confidence))));
        found_.bands = bootstrap(source, plan_.request(), basis, effort);
        for (confidence_band& band : found_.bands.bands) {
            for (const auto& each : found_.contours) {
                if (found_.band_of(each) == &band) widen_to_hold(each, band);
            }
        }
    }

    /// A band is found along each direction by itself, and a contour from all of them together, so the two can part.
    static void widen_to_hold(const any_contour<Eigen::Dynamic>& contour, confidence_band& band) {
        for (std::size_t k = 0; k < band.directions.size(); ++k) {
            const double support = contour.support(band.directions[k]);
            band.lower[k] = std::min(band.lower[k], support);
            band.upper[k] = std::max(band.upper[k], support);
        }
    }

    void add_steepness_limits(const std::optional<site_steepness>& site) {
        const std::optional<steepness_limit> given = options_.design ? options_.design->steepness : std::nullopt;
        if (!given && !(site && options_.uses_site_steepness)) return;
        const auto limit_at = [&](double probability) {
            // Without a duration, the site's steepness was found for hourly states too.
            return given ? *given
                         : steepness_limit::of_site(site.value_or(site_steepness{}),
                                                    return_period_years({probability, found_.state_hours.value_or(1)}));
        };
        for (const auto& each : found_.contours)
            found_.steepness_limits.push_back(limit_at(each.exceedance_probability()));
        found_.steepness = limit_at(std::ranges::min(plan_.probabilities()));
    }

    study finished(const std::optional<joint_model>& model, const std::optional<site_steepness>& site) {
        add_steepness_limits(site);
        add_sea_states(found_, options_, model, found_.source ? &*found_.source : nullptr);
        const extremes_result levels = return_values_of(found_);
        if (model) found_.associated = associated_at(*model, levels, false, found_);
        if (!options_.winds.empty() || options_.hub.height || options_.hub.minutes)
            hub_winds{found_.variables, options_.hub}.describe(found_, levels);
        const std::string method = found_.first_convex() != nullptr ? found_.first_convex()->method() : "rosenblatt";
        const auto unused = [&](const char* option) {
            add_diagnostic(found_,
                           warning(codes::option_unused, text(option, " is not used, since the method is ", method)));
        };
        if (options_.samples > 0 && method != "importance" && method != "monte-carlo") unused("the number of samples");
        if (options_.tolerance && method == "storms") unused("the tolerance");
        return std::move(found_);
    }

    study found_;
    study_options options_;
    contour_plan plan_;
};

}  // namespace buffered_contours::detail
