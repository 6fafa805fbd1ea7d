#pragma once

#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/distributions/student_t.hpp>
#include <buffered_contours/fitting/bootstrap.hpp>
#include <buffered_contours/fitting/counted_model.hpp>
#include <buffered_contours/fitting/detail/prepared_series.hpp>
#include <buffered_contours/fitting/detail/series_blocks.hpp>
#include <buffered_contours/geometry/detail/least_perimeter.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace buffered_contours {
namespace detail {

/// By probability, then by direction.
using resampled_tails = std::vector<std::vector<tail<Eigen::Dynamic>>>;

/// Keeps a rank that should be a whole number from being rounded to its neighbour.
inline constexpr double bootstrap_rank_margin = 1e-9;

/// Raises classical levels to those of the valid contour, in the plane of each two variables.
inline void raise_in_planes(std::vector<double>& levels, const std::vector<Eigen::VectorXd>& directions,
                            const Eigen::MatrixXd& covariance) {
    const std::vector<double> classical = levels;
    for (Eigen::Index i = 0; i < covariance.rows(); ++i) {
        for (Eigen::Index j = 0; j < i; ++j) {
            const whitening<2> plane{
                square_matrix<2>{{covariance(j, j), covariance(i, j)}, {covariance(i, j), covariance(i, i)}}};
            std::vector<std::size_t> places;
            std::vector<vector<2>> normals;
            std::vector<double> own;
            for (std::size_t k = 0; k < directions.size(); ++k) {
                const vector<2> part{directions[k][j], directions[k][i]};
                if ((directions[k].array() != 0).count() != (part.array() != 0).count()) continue;
                places.push_back(k);
                normals.push_back(plane.whiten(part));
                own.push_back(classical[k]);
            }
            own = least_perimeter_levels(normals, own).value_or(own);
            for (std::size_t k = 0; k < places.size(); ++k) levels[places[k]] = std::max(levels[places[k]], own[k]);
        }
    }
}

/// The resamples of n blocks vary too little, by sqrt((n - 1) / n), and their spread is itself uncertain, so Student's
/// t replaces the normal z. A percentile interval is therefore widened about its middle by sqrt(n / (n - 1)) t / z.
inline double small_sample_factor(std::size_t blocks, double confidence) {
    const auto n = static_cast<double>(blocks);
    const double outer = (1 - confidence) / 2;
    return std::sqrt(n / (n - 1)) * student_t{{n - 1, 1, 0}}.upper_quantile(outer) /
           standard_normal::upper_quantile(outer);
}

/// The percentile interval, widened. Of B levels it runs from the j-th smallest to the j-th largest, with
/// j = floor((B + 1) (1 - confidence) / 2), since on average j / (B + 1) of the distribution is below the j-th.
inline confidence_band band_from(const std::vector<std::vector<double>>& resampled, double widening,
                                 confidence_band band) {
    const double outer = (1 - band.confidence) / 2;
    const auto rank = static_cast<std::size_t>(
        std::max(outer * static_cast<double>(resampled.size() + 1) - 1 + bootstrap_rank_margin, 0.0));
    std::vector<double> levels(resampled.size());
    for (std::size_t k = 0; k < band.directions.size(); ++k) {
        std::ranges::transform(resampled, levels.begin(), [k](const std::vector<double>& each) { return each[k]; });
        std::ranges::sort(levels);
        const double middle = levels[levels.size() / 2];
        band.lower.push_back(std::lerp(middle, levels[rank], widening));
        band.upper.push_back(std::lerp(middle, levels[levels.size() - 1 - rank], widening));
    }
    return band;
}

inline void add_bands_of(const std::vector<resampled_tails>& tables, const time_series& series,
                         const contour_request& request, const confidence_band& pattern, double widening,
                         confidence_bands& found) {
    const Eigen::MatrixXd covariance = sample_moments<Eigen::Dynamic>(series.points).covariance;
    for (std::size_t p = 0; p < request.exceedance_probabilities.size(); ++p) {
        for (const contour_kind kind : {contour_kind::classical, contour_kind::buffered, contour_kind::valid}) {
            if (std::ranges::count(request.kinds, kind) == 0) continue;
            std::vector<std::vector<double>> resampled;
            for (const resampled_tails& table : tables) {
                std::vector<double>& levels = resampled.emplace_back();
                for (const tail<Eigen::Dynamic>& each : table[p])
                    levels.push_back((kind == contour_kind::buffered ? each.superquantile : each.quantile).value);
                if (kind == contour_kind::valid) raise_in_planes(levels, pattern.directions, covariance);
            }
            found.bands.push_back(
                band_from(resampled, widening,
                          {kind, request.exceedance_probabilities[p], pattern.confidence, pattern.directions}));
        }
    }
}

/// Nothing if the series can have bands, and otherwise a result that says why not.
inline std::optional<confidence_bands> refused_bands(const time_series& series, const contour_request& request,
                                                     double confidence) {
    check_series("bootstrap", series);
    check_request(request);
    if (!(confidence > 0 && confidence < 1)) reject("bootstrap", "confidence", confidence, "above 0 and below 1");
    if (!series.scatter) return std::nullopt;
    confidence_bands none;
    add_diagnostic(none,
                   warning(codes::no_bands,
                           "there are no confidence bands, since a scatter table does not show how years differ"));
    return none;
}

inline diagnostic rough_bands() {
    return warning(codes::rough_bands,
                   "the confidence bands are rough: with under five years, they cannot show how years differ");
}

/// Of a parametric form.
inline confidence_bands resampled_bands(const time_series& series, const contour_request& request,
                                        const model_form& form, const bootstrap_options& options) {
    // The least B for which j is at least 1.
    const double needed = std::ceil(2 / (1 - options.confidence) - 1 - bootstrap_rank_margin);
    if (static_cast<double>(options.resamples) < needed) {
        throw parameter_error{"bootstrap", "the number of resamples", static_cast<double>(options.resamples),
                              text("at least ", needed, " for a confidence of ", options.confidence)};
    }
    std::vector<double> probabilities = request.exceedance_probabilities;
    if (options.counts == counting::storms) {
        const fitted_model whole = fit_parts(series, form, workers_of(options));
        for (double& each : probabilities) each = by_storms(whole, each).exceedance_probability;
    }
    const series_blocks blocks{series, options.block_hours};
    const std::vector<Eigen::VectorXd> directions = series_directions(series_whitening(series));
    std::vector<resampled_tails> tables(options.resamples);
    std::vector<std::string> faults(options.resamples);
    const workers run = workers_of(options);
    run.for_each_step("resampling", tables.size(), [&](std::size_t k) {
        try {
            random_stream random{options.seed, k};
            const fitted_model model = fit_parts(blocks.resample(random), form, run.nested(), true);
            resampled_tails table;
            for (const double each : probabilities)
                table.push_back(fitted_tails(model, directions, each, run.nested()));
            tables[k] = std::move(table);
        } catch (const std::domain_error& error) {
            faults[k] = error.what();
        } catch (const convergence_error& error) {
            faults[k] = error.what();
        }
    });
    std::erase(faults, "");
    std::erase_if(tables, [](const resampled_tails& each) { return each.empty(); });
    confidence_bands found{.basis = text(tables.size(), " resamples of ", blocks.description())};
    if (!faults.empty()) {
        // The ones that fail are seldom the ordinary ones, so many failures would bias the band. At this limit the
        // failures could fill both of the 5% that a usual band leaves out.
        constexpr std::size_t resamples_per_failure = 10;
        const bool are_many =
            resamples_per_failure * faults.size() > options.resamples || static_cast<double>(tables.size()) < needed;
        add_diagnostic(found, warning(are_many ? codes::no_bands : codes::rough_bands,
                                      text(are_many ? "there are no confidence bands, since "
                                                    : "the confidence bands leave out what failed: ",
                                           faults.size(), " of ", options.resamples,
                                           " resamples failed, the first with: ", faults.front())));
        if (are_many) return found;
    }
    if (options.block_hours == 0 && !blocks.are_years() && observed_years(series)) add_diagnostic(found, rough_bands());
    add_bands_of(tables, series, request, {.confidence = options.confidence, .directions = directions},
                 small_sample_factor(blocks.count(), options.confidence), found);
    return found;
}

/// The highest level that a direction can have, if it faces only the low ends of variables that are never negative.
inline double greatest_level(const Eigen::VectorXd& direction, const prepared_series& record) {
    for (std::size_t k = 0; k < record.summaries.size(); ++k) {
        const bool is_size = record.summaries[k].least >= 0 && !has_datum(record.series->variables[k]);
        if (direction[to_index(k)] > 0 || (direction[to_index(k)] < 0 && !is_size)) return infinity;
    }
    return 0;
}

/// From the posterior of the storms' tail along each direction.
inline confidence_bands posterior_bands(const time_series& series, const contour_request& request, const storms& method,
                                        counting counts, const bootstrap_options& options) {
    check_storm_options(method);
    const prepared_series record{series};
    const std::vector<Eigen::VectorXd> directions = series_directions(record.transform);
    std::vector<storm_tail> tails(directions.size());
    workers_of(options).for_each_step("bands", tails.size(), [&](std::size_t k) {
        tails[k] = record.tail_along(directions[k], {method, options.confidence}, counts == counting::storms);
    });
    const Eigen::MatrixXd covariance = sample_moments<Eigen::Dynamic>(series.points).covariance;
    confidence_bands found{
        .basis = text("the posterior of the storms' tail, from ", digits{record.clock.years, 3}, " years")};
    for (const double probability : request.exceedance_probabilities) {
        if (counts == counting::storms)
            std::ranges::for_each(tails, [&](const storm_tail& each) { each.require_storms(probability); });
        for (const contour_kind kind : {contour_kind::classical, contour_kind::buffered, contour_kind::valid}) {
            if (std::ranges::count(request.kinds, kind) == 0) continue;
            const auto levels = [&](counted_rates storm_tail::* end) {
                std::vector<double> all;
                all.reserve(tails.size());
                for (const storm_tail& each : tails) {
                    all.push_back(std::min((each.*end).by(counts).level(probability, kind == contour_kind::buffered),
                                           greatest_level(directions[all.size()], record)));
                }
                const std::vector<double> own = all;
                // The outline of the upper levels must reach each variable's own, which is the one that tables give.
                if (kind == contour_kind::valid || end == &storm_tail::upper)
                    raise_in_planes(all, directions, covariance);
                for (std::size_t k = 0; k < all.size(); ++k) {
                    const bool keeps_own = kind != contour_kind::valid && is_axis(directions[k]);
                    all[k] = keeps_own ? own[k] : std::min(all[k], greatest_level(directions[k], record));
                }
                return all;
            };
            found.bands.push_back({kind, probability, options.confidence, directions, levels(&storm_tail::lower),
                                   levels(&storm_tail::upper)});
        }
    }
    // A few days short of five years are five years.
    constexpr double enough_years = 4.5;
    if (observed_years(series).value_or(enough_years) < enough_years) add_diagnostic(found, rough_bands());
    if (options.block_hours > 0)
        add_diagnostic(found,
                       note(codes::option_unused, "the blocks are not used, since these bands need no resamples"));
    return found;
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE confidence_bands bootstrap(const time_series& series, const contour_request& request,
                                                    const model_form& form, const bootstrap_options& options) {
    if (auto none = detail::refused_bands(series, request, options.confidence)) return *none;
    return form.has_storm_tails() ? detail::posterior_bands(series, request, form.storms, options.counts, options)
                                  : detail::resampled_bands(series, request, form, options);
}

BUFFERED_CONTOURS_INLINE confidence_bands bootstrap(const time_series& series, const contour_request& request,
                                                    const storms& method, const bootstrap_options& options) {
    if (auto none = detail::refused_bands(series, request, options.confidence)) return *none;
    return detail::posterior_bands(series, request, method, counting::storms, options);
}

}  // namespace buffered_contours
