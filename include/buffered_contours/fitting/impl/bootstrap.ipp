#pragma once

#include <buffered_contours/core/detail/workers.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/distributions/student_t.hpp>
#include <buffered_contours/fitting/bootstrap.hpp>
#include <buffered_contours/fitting/detail/series_blocks.hpp>
#include <buffered_contours/fitting/detail/spline_marginal.hpp>
#include <buffered_contours/fitting/detail/storm_source.hpp>
#include <buffered_contours/geometry/detail/least_perimeter.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

namespace buffered_contours {
namespace detail {

/// By probability, then by direction.
using tail_table = std::vector<std::vector<tail<Eigen::Dynamic>>>;
using tails_of_series = std::function<tail_table(const time_series&, const std::vector<Eigen::VectorXd>& directions,
                                                 random_stream&, const workers&)>;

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

/// The factors by which a percentile interval is widened about its middle, inward and outward. The resamples of n
/// blocks vary too little, by sqrt((n - 1) / n), and their spread is itself uncertain, so Student's t replaces the
/// normal z. And a record that missed the worst storms is both too mild and too steady. For a skewness g of the blocks'
/// parts in a level, the first term of the Cornish-Fisher expansion of a studentised mean allows for that:
///     inward = sqrt(n / (n - 1)) t / z,   outward = inward (1 + g (2 z^2 + 1) / (6 z sqrt(n))).
inline std::array<double, 2> widening_factors(std::size_t blocks, double confidence) {
    // A choice, checked on simulated records. An exponential variable has 2, and a rare level depends on few years.
    constexpr double skewness = 3;
    const auto n = static_cast<double>(blocks);
    const double outer = (1 - confidence) / 2;
    const double z = standard_normal::upper_quantile(outer);
    // Keeps the factor finite for a very low confidence.
    const double skewed = std::max(z, 1.0);
    const double inward = std::sqrt(n / (n - 1)) * student_t{{n - 1, 1, 0}}.upper_quantile(outer) / z;
    return {inward, inward * (1 + skewness * (2 * skewed * skewed + 1) / (6 * skewed * std::sqrt(n)))};
}

/// The percentile interval, widened. Of B levels it runs from the j-th smallest to the j-th largest, with
/// j = floor((B + 1) (1 - confidence) / 2), since on average j / (B + 1) of the distribution is below the j-th.
inline confidence_band band_from(const std::vector<std::vector<double>>& resampled, std::array<double, 2> widening,
                                 confidence_band band) {
    const double outer = (1 - band.confidence) / 2;
    const auto rank = static_cast<std::size_t>(
        std::max(outer * static_cast<double>(resampled.size() + 1) - 1 + bootstrap_rank_margin, 0.0));
    std::vector<double> levels(resampled.size());
    for (std::size_t k = 0; k < band.directions.size(); ++k) {
        std::ranges::transform(resampled, levels.begin(), [k](const std::vector<double>& each) { return each[k]; });
        std::ranges::sort(levels);
        const double middle = levels[levels.size() / 2];
        band.lower.push_back(std::lerp(middle, levels[rank], widening[0]));
        band.upper.push_back(std::lerp(middle, levels[levels.size() - 1 - rank], widening[1]));
    }
    return band;
}

inline void add_bands_of(const std::vector<tail_table>& tables, const time_series& series,
                         const contour_request& request, const confidence_band& pattern, std::array<double, 2> widening,
                         confidence_bands& found) {
    const Eigen::MatrixXd covariance = sample_moments<Eigen::Dynamic>(series.points).covariance;
    for (std::size_t p = 0; p < request.exceedance_probabilities.size(); ++p) {
        for (const contour_kind kind : {contour_kind::classical, contour_kind::buffered, contour_kind::valid}) {
            if (std::ranges::count(request.kinds, kind) == 0) continue;
            std::vector<std::vector<double>> resampled;
            for (const tail_table& table : tables) {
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

/// A quantile spline's tail is drawn toward an exponential one, and resamples cannot show the error of that. So each
/// resample changes the Pareto shape of the first variable by a normal d: a step at the rarity r = ln(fraction / p)
/// grows by the factor exp(d r).
inline void vary_tail_shape(fitted_variable& first, random_stream& random) {
    // Tuned on the simulated records of docs/fitting.md, so that the longest tail there is covered too.
    constexpr double shape_deviation = 0.025;
    if (first.form.family != family::quantile_spline) return;
    const double change = shape_deviation * random.normal();
    std::vector<double>& values = first.table.rows.front();
    const std::vector<double> before = values;
    for (std::size_t k = values.size() / 2; k < values.size(); ++k) {
        const double score = std::midpoint(score_of_value(k - 1, values.size()), score_of_value(k, values.size()));
        const double rarity = std::log(tail_settings::fraction / standard_normal::survival(score));
        values[k] = values[k - 1] + (before[k] - before[k - 1]) * std::exp(change * std::max(rarity, 0.0));
    }
}

inline confidence_bands resample_levels(const time_series& series, const contour_request& request,
                                        const bootstrap_options& options, const tails_of_series& find) {
    check_series("bootstrap", series);
    check_request(request);
    if (!(options.confidence > 0 && options.confidence < 1))
        reject("bootstrap", "confidence", options.confidence, "above 0 and below 1");
    // The least B for which j is at least 1.
    const double needed = std::ceil(2 / (1 - options.confidence) - 1 - bootstrap_rank_margin);
    if (static_cast<double>(options.resamples) < needed) {
        throw parameter_error{"bootstrap", "the number of resamples", static_cast<double>(options.resamples),
                              text("at least ", needed, " for a confidence of ", options.confidence)};
    }
    if (series.scatter) {
        confidence_bands none;
        add_diagnostic(none,
                       warning(codes::no_bands,
                               "there are no confidence bands, since a scatter table does not show how years differ"));
        return none;
    }
    const series_blocks blocks{series, options.block_hours};
    const std::vector<Eigen::VectorXd> directions = series_directions(series_whitening(series));
    std::vector<tail_table> tables(options.resamples);
    std::vector<std::string> faults(options.resamples);
    const workers run = workers_of(options);
    run.for_each_step("resampling", tables.size(), [&](std::size_t k) {
        try {
            random_stream random{options.seed, k};
            const time_series drawn = blocks.resample(random);
            tables[k] = find(drawn, directions, random, run.nested());
        } catch (const std::domain_error& error) {
            faults[k] = error.what();
        } catch (const convergence_error& error) {
            faults[k] = error.what();
        }
    });
    std::erase(faults, "");
    std::erase_if(tables, [](const tail_table& each) { return each.empty(); });
    confidence_bands found{.basis = text(tables.size(), " resamples of ", blocks.description())};
    if (!faults.empty()) {
        // The ones that fail are seldom the ordinary ones, so many failures would bias the band. The limit is a choice.
        constexpr std::size_t resamples_per_failure = 10;
        const bool are_many =
            resamples_per_failure * faults.size() > options.resamples || static_cast<double>(tables.size()) < needed;
        add_diagnostic(found, warning(are_many ? codes::no_bands : codes::resamples_failed,
                                      text(are_many ? "there are no confidence bands, since "
                                                    : "the confidence bands leave out what failed: ",
                                           faults.size(), " of ", options.resamples,
                                           " resamples failed, the first with: ", faults.front())));
        if (are_many) return found;
    }
    if (options.block_hours == 0 && !blocks.are_years() && observed_years(series))
        add_diagnostic(
            found, warning(codes::rough_bands,
                           "the confidence bands are rough: with under five years, they cannot show how years differ"));
    add_bands_of(tables, series, request, {.confidence = options.confidence, .directions = directions},
                 widening_factors(blocks.count(), options.confidence), found);
    return found;
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE confidence_bands bootstrap(const time_series& series, const contour_request& request,
                                                    const model_form& form, const bootstrap_options& options) {
    return detail::resample_levels(
        series, request, options,
        [&](const time_series& drawn, const auto& directions, random_stream& random, const detail::workers& run) {
            fitted_model model = detail::fit_parts(drawn, form, run);
            detail::vary_tail_shape(model.parts.front(), random);
            detail::tail_table table;
            for (const double each : request.exceedance_probabilities)
                table.push_back(detail::fitted_tails(model, directions, each, run));
            return table;
        });
}

BUFFERED_CONTOURS_INLINE confidence_bands bootstrap(const time_series& series, const contour_request& request,
                                                    const storms& method, const bootstrap_options& options) {
    return detail::resample_levels(
        series, request, options,
        [&](const time_series& drawn, const auto& directions, random_stream& random, const detail::workers& run) {
            // The prior shape is as uncertain as its weight implies. Held still, it would hide its bias.
            detail::storm_source source{drawn, method, run, random.normal() / std::sqrt(detail::prior_peaks)};
            detail::tail_table table;
            for (const double each : request.exceedance_probabilities) table.push_back(source.tails(directions, each));
            return table;
        });
}

}  // namespace buffered_contours
