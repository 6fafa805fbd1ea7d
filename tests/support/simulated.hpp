#pragma once

#include <buffered_contours/fitting.hpp>

#include <cmath>
#include <functional>

// Records with storms and with rough and calm years, whose long-term distribution is known exactly.
namespace simulated {

namespace bc = buffered_contours;

/// A wave height and a lognormal period.
struct site {
    const char* name;
    bc::fitted_univariate height;

    [[nodiscard]] bc::dynamic_hierarchical<bc::fitted_univariate> model() const {
        const auto period = [](std::span<const double> earlier) -> bc::fitted_univariate {
            return bc::lognormal{
                {0.1 + 1.489 * std::pow(earlier[0], 0.1901), 0.04 + 0.1748 * std::exp(-0.2243 * earlier[0])}};
        };
        return bc::dynamic_hierarchical<bc::fitted_univariate>{
            {{"Hs", [own = height](std::span<const double>) { return own; }}, {"Tz", period}}};
    }
};

/// A short tail, a nearly exponential one and a long one.
inline std::vector<site> sites() {
    return {{"Weibull", bc::weibull{{2.776, 1.471, 0.8888}}},
            {"exponentiated Weibull", bc::exponentiated_weibull{{0.8, 1, 4}}},
            {"lognormal", bc::lognormal{{0.2, 0.55}}}};
}

/// The normal scores of each state: a first-order autoregression that forgets in two days, plus a part that holds for a
/// year and has 2% of the variance.
inline Eigen::MatrixXd scores(double years, double state_hours, std::uint64_t seed) {
    const auto per_year = static_cast<Eigen::Index>(8766 / state_hours);
    const double memory = std::exp(-state_hours / 48);
    Eigen::MatrixXd all(2, static_cast<Eigen::Index>(years * static_cast<double>(per_year)));
    for (Eigen::Index k = 0; k < 2; ++k) {
        bc::random_stream random{seed, static_cast<std::uint64_t>(k)};
        double weather = random.normal();
        double year = 0;
        for (Eigen::Index state = 0; state < all.cols(); ++state) {
            if (state % per_year == 0) year = random.normal();
            weather = memory * weather + std::sqrt(1 - memory * memory) * random.normal();
            all(k, state) = std::sqrt(0.98) * weather + std::sqrt(0.02) * year;
        }
    }
    return all;
}

inline bc::time_series record(const site& where, double years, double state_hours, std::uint64_t seed) {
    bc::time_series series{{{"Hs", "m"}, {"Tz", "s"}}, scores(years, state_hours, seed), {}, state_hours};
    const auto model = where.model();
    for (auto each : series.points.colwise()) each = model.from_normal(each);
    return series;
}

/// Cyclones over the calm Weibull sea below. They come at random, have Rayleigh peaks, and rise and fall in straight
/// lines.
struct cyclones {
    double in_year = 1.5;
    double scale = 6;
    double half_hours = 18;

    [[nodiscard]] static site ordinary() { return {"cyclones", bc::weibull{{1.1, 1.7, 0.1}}}; }

    [[nodiscard]] bc::time_series record(double years, double state_hours, std::uint64_t seed) const {
        bc::time_series series = simulated::record(ordinary(), years, state_hours, seed);
        bc::random_stream random{seed, 2};
        const auto wait = [&] { return -std::log(random.uniform()) * 8766 / in_year; };
        for (double centre = wait(); centre < years * 8766; centre += wait()) {  // NOLINT(cert-flp30-c)
            const double peak = scale * std::sqrt(-std::log(random.uniform()));
            // The peak falls on a state.
            const auto middle = static_cast<Eigen::Index>(centre / state_hours);
            const auto steps = static_cast<Eigen::Index>(half_hours / state_hours);
            for (Eigen::Index k = std::max<Eigen::Index>(middle - steps, 0);
                 k < std::min(middle + steps, series.points.cols()); ++k) {
                const double height = peak * (1 - std::abs(static_cast<double>(k - middle)) * state_hours / half_hours);
                if (height > series.points(0, k)) series.points.col(k) << height, 1 + 3.2 * std::sqrt(height);
            }
        }
        return series;
    }

    /// For return periods at which the ordinary sea adds nothing.
    [[nodiscard]] double by_storms(double years) const { return scale * std::sqrt(std::log(in_year * years)); }

    /// A state at the fraction f of the peak is above x as often as the peak is above x / f.
    [[nodiscard]] double by_states(double years, double state_hours) const {
        double level = by_storms(years);
        for (int round = 0; round < 50; ++round) {
            double states = 1;
            for (int k = 1; k * state_hours < half_hours; ++k)
                states +=
                    2 * std::exp(std::pow(level / scale, 2) * (1 - std::pow(1 - k * state_hours / half_hours, -2)));
            level = by_storms(years * states);
        }
        return level;
    }
};

/// How often bands hold the truth.
struct coverage {
    int held = 0;
    int too_low = 0;
    int tried = 0;

    void add(const bc::confidence_band& band, std::size_t direction, double truth) {
        held += band.lower[direction] <= truth && truth <= band.upper[direction] ? 1 : 0;
        too_low += band.upper[direction] < truth ? 1 : 0;
        ++tried;
    }

    /// Along the directions within 60 degrees of the height's axis, in standard deviations.
    void add_high_side(const bc::confidence_band& band, const site& where, const bc::time_series& series) {
        const Eigen::MatrixXd centred = series.points.colwise() - series.points.rowwise().mean();
        const Eigen::VectorXd deviations = centred.rowwise().norm();
        const auto truth = bc::tails(where.model(), band.directions, band.exceedance_probability);
        for (std::size_t k = 0; k < truth.size(); ++k) {
            if (band.directions[k].cwiseProduct(deviations).normalized()[0] >= 0.5)
                add(band, k,
                    (band.kind == bc::contour_kind::buffered ? truth[k].superquantile : truth[k].quantile).value);
        }
    }

    [[nodiscard]] double share() const { return static_cast<double>(held) / tried; }
};

/// The height's score that one storm exceeds in the return period, counted in 400 times that many years. A storm's
/// peak is the highest state within 48 hours on both sides.
inline double storm_score(double return_period_years, double state_hours) {
    const auto window = static_cast<Eigen::Index>(48 / state_hours);
    constexpr std::size_t repeats = 400;
    std::vector<double> peaks;
    for (std::uint64_t seed = 0; seed < repeats; ++seed) {
        const Eigen::VectorXd own = scores(return_period_years, state_hours, 1'000'000 + seed).row(0);
        for (Eigen::Index k = window; k + window < own.size(); ++k) {
            if (own[k] > 2 && own[k] == own.segment(k - window, 2 * window + 1).maxCoeff()) peaks.push_back(own[k]);
        }
    }
    std::ranges::sort(peaks, std::greater{});
    return peaks.at(repeats);
}

}  // namespace simulated
