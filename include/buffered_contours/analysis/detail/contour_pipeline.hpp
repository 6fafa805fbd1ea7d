#pragma once

#include <buffered_contours/analysis/detail/chosen_form.hpp>
#include <buffered_contours/analysis/detail/contour_plan.hpp>
#include <buffered_contours/analysis/detail/turbine_states.hpp>
#include <buffered_contours/fitting/bootstrap.hpp>
#include <buffered_contours/fitting/check_fit.hpp>
#include <buffered_contours/io/study.hpp>
#include <buffered_contours/rosenblatt/of_joint_model.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

using convex_contours = std::vector<convex_contour<Eigen::Dynamic>>;

/// The steps of a study of contours, each of which adds to it.
class contour_pipeline {
public:
    contour_pipeline(study start, const study_options& options)
        : found_{std::move(start)}, options_{&options}, plan_{options, found_.state_hours} {
        // The default directions grow with the square of the variables, and beyond this take days and gigabytes.
        constexpr std::size_t most_variables = 50;
        if (found_.variables.size() > most_variables && options.directions == 0)
            throw option_error{"directions",
                               text("there are ", found_.variables.size(),
                                    " variables, and above the limit of 50 the number of directions must be given")};
        for (const contour_kind each : plan_.kinds()) {
            if (is_open_curve(each) && found_.variables.size() != 2)
                throw option_error{"kinds", text("the kind \"", name(each), "\" needs two variables, but there are ",
                                                 found_.variables.size())};
        }
        check_winds(options.winds, found_.variables);
        found_.seed = options.seed;
        found_.a_factor = options.a_factor;
        found_.inflation = options.inflation;
    }

    study from_model(const joint_model& model) && {
        if (needs_record())
            throw option_error{"method",
                               text("the method ", name(options_->method), " needs a record, and not a model")};
        if (options_->bands) throw option_error{"bands", "confidence bands need a record, and not a model"};
        if (options_->groups) throw option_error{"groups", "months and sectors need a record, and not a model"};
        add_model_contours(model);
        return finished(&model);
    }

    study from_record() && {
        const record& source = found_.source.value();  // NOLINT(bugprone-unchecked-optional-access)
        if (needs_record()) {
            add_model_free_contours(source);
            add_diagnostics(found_, coverage_diagnostics(source, plan_.probabilities()));
            add_bands(source, options_->storms);
        } else {
            const model_form form = chosen_form(source, options_->fit, found_);
            const fitted_model& model = found_.model.emplace(fit_model(source, form, execution()));
            found_.check = check_fit(model, source, plan_.probabilities(), execution());
            add_model_contours(model);
            add_bands(source, form);
        }
        return finished(nullptr);
    }

    /// Of part of a record: the contours alone, with no checks. A fit has the same form as the whole record's.
    study from_group(const time_series& series, const std::optional<model_form>& form) && {
        is_group_ = true;
        if (form) {
            add_model_contours(found_.model.emplace(fit_model(series, *form, execution())));
        } else {
            add_model_free_contours(series);
        }
        return std::move(found_);
    }

    /// Adds the design sea states and a turbine's, to a study that has its contours.
    static void add_sea_states(study& found, const study_options& options, const joint_model* model,
                               const time_series* series) {
        if (options.design || found.variables.size() <= most_quick_variables) {
            const design_state_options design = options.design.value_or(design_state_options{});
            found.steepness = design.steepness;
            workers_of(options).begin("design sea states");
            for (const auto& each : found.contours)
                found.designs.push_back(design_states(each, found.variables, design));
        }
        if (options.winds.empty()) return;
        if (found.model) return add_turbine_states(found, normal_sea_states(*found.model, options.winds));
        add_turbine_states(found, model != nullptr ? normal_sea_states(*model, options.winds)
                                                   : observed_sea_states(*series, options.winds));
    }

private:
    /// Resampling a fit of more takes hours, and the projections for their design sea states take seconds.
    static constexpr std::size_t most_quick_variables = 3;

    [[nodiscard]] bool needs_record() const {
        return options_->method == contour_method::empirical || options_->method == contour_method::storms;
    }
    [[nodiscard]] execution_options execution() const { return {options_->executor, options_->progress}; }

    [[nodiscard]] contour_options shaping() const {
        contour_options own{
            .directions = options_->directions, .executor = options_->executor, .progress = options_->progress};
        own.tolerance = options_->tolerance.value_or(own.tolerance);
        return own;
    }

    [[nodiscard]] any_method model_method() const {
        // A group's fit is far less certain than this, and the usual nine digits take several times as long.
        constexpr double group_tolerance = 1e-5;
        if (is_group_ && options_->method == contour_method::automatic && found_.variables.size() == 2)
            return quadrature{group_tolerance};
        switch (options_->method) {
            case contour_method::quadrature: return quadrature{};
            case contour_method::importance: return importance_sampling{options_->samples, options_->seed};
            case contour_method::monte_carlo: return monte_carlo{options_->samples, options_->seed};
            default: return automatic{options_->samples, options_->seed};
        }
    }

    void add_model_contours(const joint_model& model) {
        const region_options tracing{options_->directions, shaping().tolerance, options_->seed, options_->executor,
                                     options_->progress};
        std::vector<any_contour<Eigen::Dynamic>> regions;
        for (const double probability : plan_.probabilities()) {
            for (const contour_kind kind : plan_.kinds()) {
                if (is_region(kind)) regions.emplace_back(model_region(model, kind, probability, tracing));
            }
        }
        add_in_order(plan_.request().kinds.empty() ? convex_contours{}
                                                   : contours(model, plan_.request(), model_method(), shaping()),
                     regions, [&] { return mean(model); });
    }

    void add_model_free_contours(const time_series& source) {
        const bool is_storms = options_->method == contour_method::storms;
        for (const contour_kind kind : plan_.kinds()) {
            if (is_region(kind) || (is_storms && contour_plan::is_scaled(kind)))
                throw option_error{
                    "kinds", text("the method ", name(options_->method), " has no contour of the kind ", name(kind))};
        }
        if (is_storms) {
            if (!source.state_hours)
                throw option_error{"method", "the method storms needs the duration of a sea state, which is not known"};
            return add_storm_contours(source);
        }
        if (options_->bands) throw option_error{"bands", "the method empirical has no confidence bands"};
        const stored_sample<Eigen::Dynamic> sample{source.points};
        add_in_order(contours(sample, plan_.request(), empirical{}, shaping()), {}, [&] { return sample.mean(); });
    }

    /// The second opinion needs the classical contours, whether or not they are wanted.
    void add_storm_contours(const time_series& source) {
        contour_request request = plan_.request();
        request.kinds.push_back(contour_kind::classical);
        convex_contours wanted;
        convex_contours classical;
        for (auto& each : contours(source, request, options_->storms, shaping()))
            ((wanted.size() + classical.size() + 1) % request.kinds.size() == 0 ? classical : wanted)
                .push_back(std::move(each));
        add_in_order(wanted, {}, {});
        found_.check.second_opinion = compare_with_record(classical, source, execution());
        add_diagnostics(found_.check, found_.check.second_opinion.diagnostics);
    }

    /// By probability and then by kind, as `regions` are already.
    void add_in_order(const convex_contours& convex, const std::vector<any_contour<Eigen::Dynamic>>& regions,
                      const std::function<Eigen::VectorXd()>& centre) {
        const std::vector<contour_kind>& built = plan_.request().kinds;
        auto region = regions.begin();
        for (std::size_t p = 0; p < plan_.probabilities().size(); ++p) {
            const auto own = [&](contour_kind kind) -> const convex_contour<Eigen::Dynamic>& {
                return convex.at(p * built.size() + to_size(std::ranges::find(built, kind) - built.begin()));
            };
            for (const contour_kind kind : plan_.kinds()) {
                if (is_region(kind)) {
                    found_.contours.push_back(*region++);
                } else if (kind == contour_kind::a_factor) {
                    found_.contours.emplace_back(a_factor(own(contour_kind::buffered), options_->a_factor.value_or(1)));
                } else if (kind == contour_kind::inflated) {
                    found_.contours.emplace_back(
                        inflate(own(contour_kind::buffered), options_->inflation.value_or(1), centre()));
                } else {
                    found_.contours.emplace_back(own(kind));
                }
            }
        }
    }

    template <class Basis>
        requires std::same_as<Basis, model_form> || std::same_as<Basis, storms>
    void add_bands(const record& source, const Basis& basis) {
        if (!options_->bands) return;
        const band_options& asked = *options_->bands;
        if (!(asked.confidence > 0 && asked.confidence < 1))
            reject("study", "the bands' confidence", asked.confidence, "above 0 and below 1");
        if (asked.resamples == 0 && found_.model && found_.variables.size() > most_quick_variables) {
            return add_diagnostic(found_, warning(codes::no_bands,
                                                  "there are no confidence bands, which take hours for a fit to four "
                                                  "or more variables; give the number of resamples to have them"));
        }
        if (plan_.request().kinds.empty())
            return add_diagnostic(
                found_, warning(codes::no_bands,
                                "there are no confidence bands, which need the kind classical, buffered or valid"));
        bootstrap_options effort{asked.resamples, asked.confidence,   asked.block_hours,
                                 options_->seed,  options_->executor, options_->progress};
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

    /// Resampling can fall to one side of the estimate, as where few storms decide it, or where a contour needs more
    /// directions than a band has.
    static void widen_to_hold(const any_contour<Eigen::Dynamic>& contour, confidence_band& band) {
        for (std::size_t k = 0; k < band.directions.size(); ++k) {
            const double support = contour.support(band.directions[k]);
            band.lower[k] = std::min(band.lower[k], support);
            band.upper[k] = std::max(band.upper[k], support);
        }
    }

    study finished(const joint_model* model) {
        add_sea_states(found_, *options_, model, found_.source ? &*found_.source : nullptr);
        const std::string method = found_.first_convex() != nullptr ? found_.first_convex()->method() : "rosenblatt";
        const auto unused = [&](const char* option) {
            add_diagnostic(found_,
                           warning(codes::option_unused, text(option, " is not used, since the method is ", method)));
        };
        if (options_->samples > 0 && method != "importance" && method != "monte-carlo") unused("the number of samples");
        if (options_->tolerance && method == "storms") unused("the tolerance");
        return std::move(found_);
    }

    study found_;
    const study_options* options_;
    contour_plan plan_;
    bool is_group_ = false;
};

}  // namespace buffered_contours::detail
