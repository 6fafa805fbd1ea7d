#pragma once

#include <buffered_contours/response/detail/spectral_sea.hpp>
#include <buffered_contours/response/single_waves.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace buffered_contours {
namespace detail {

/// The k of omega^2 = g k tanh(k d), by Newton's steps on x tanh x = omega^2 d / g from Eckart's approximation.
inline double wave_number(double period, double depth) {
    // The start is within 5%, and each step squares the error. Beyond the second, tanh is one.
    constexpr int steps = 3;
    constexpr double deep = 19;
    const double in_deep_water = std::pow(2 * std::numbers::pi / period, 2) / gravity;
    const double target = in_deep_water * depth;
    if (target > deep) return in_deep_water;
    double x = target / std::sqrt(std::tanh(target));
    for (int step = 0; step < steps; ++step) {
        const double t = std::tanh(x);
        x -= (x * t - target) / (t + x * (1 - t * t));
    }
    return x / depth;
}

/// The largest of n waves, each of which exceeds x with the probability exp(-(x / scale)^shape).
struct largest_wave {
    double scale;
    double shape;
    double count;

    [[nodiscard]] double crossings(double x) const {
        return x < 0 ? infinity : (scale > 0 ? count * std::exp(-std::pow(x / scale, shape)) : 0);
    }
    [[nodiscard]] double survival(double x) const { return chance_of_crossing(crossings(x)); }
    [[nodiscard]] double quantile(double p) const {
        return scale * std::pow(std::max(0.0, std::log(count / -std::log(p))), 1 / shape);
    }
};

/// A sea state has 3600 hours / Tz waves, and each exceeds x with the probability exp(-(x / (a Hs))^b):
///     height, Forristall (1978)         a = 8.42^(1 / 2.126) / 4,            b = 2.126
///     crest, long, Forristall (2000)    a = 0.3536 + 0.2892 S + 0.106 Ur,    b = 2 - 2.1597 S + 0.0968 Ur^2
///     crest, short                      a = 0.3536 + 0.2568 S + 0.08 Ur,     b = 2 - 1.7912 S - 0.5302 Ur + 0.284 Ur^2
/// The steepness is S = 2 pi Hs / (g T1^2), and the Ursell number is Ur = Hs / (k^2 d^3), with k that of T1.
class forristall_laws {
public:
    /// The crest's stated range.
    static constexpr double steepest = 0.15;
    static constexpr double largest_ursell = 1;

    forristall_laws(const joint_model& model, const single_wave_options& options)
        : sea{model.variables(), options.spectrum, options.period},
          metres{conversion_factor(model.variables()[to_size(sea.places[0])], {"", "m"}).value_or(0)},
          depth_{options.depth},
          seconds_{3600 * model.state_hours().value_or(0)},
          to_peak_{options.spectrum.peak_period_ratio(sea.kind)},
          to_mean_{to_peak_ / options.spectrum.peak_period_ratio(period_kind::mean)},
          to_crossing_{to_peak_ / options.spectrum.peak_period_ratio(period_kind::zero_crossing)} {
        if (!(depth_ > 0)) reject("single_waves", "the depth", depth_, "positive");
        if (seconds_ == 0)
            throw std::invalid_argument{"single waves need the duration of a sea state, which is not known"};
        if (metres == 0) throw std::invalid_argument{"single waves need the wave height in a unit of length"};
    }

    spectral_sea sea;
    /// In the wave height's unit.
    double metres;

    [[nodiscard]] largest_wave height(const Eigen::VectorXd& state) const {
        constexpr double shape = 2.126;
        static const double a = std::pow(8.42, 1 / shape) / 4;
        return waves_in(state, a, shape);
    }

    [[nodiscard]] largest_wave crest(const Eigen::VectorXd& state, crest_kind kind) const {
        // Beyond the range, a model's impossible states would decide the result. The steepness is held at its end. The
        // Ursell number goes on to where it would give a crest of twice Hs, since to hold it sooner lowers the crest.
        constexpr double last_ursell = 3;
        const double s = std::min(steepness(state), steepest);
        const double ur = std::min(ursell(state), last_ursell);
        if (kind == crest_kind::long_crested)
            return waves_in(state, 0.3536 + 0.2892 * s + 0.106 * ur, 2 - 2.1597 * s + 0.0968 * ur * ur);
        return waves_in(state, 0.3536 + 0.2568 * s + 0.08 * ur, 2 - 1.7912 * s - 0.5302 * ur + 0.284 * ur * ur);
    }

    [[nodiscard]] double steepness(const Eigen::VectorXd& state) const {
        return wave_steepness(metres * hs(state), to_mean_ * period(state));
    }

    [[nodiscard]] double ursell(const Eigen::VectorXd& state) const {
        return metres * hs(state) /
               (std::pow(wave_number(to_mean_ * period(state), depth_), 2) * depth_ * depth_ * depth_);
    }

    /// The factor of the period is Goda's, as the package metocean-stats has it.
    [[nodiscard]] wave_levels levels_of(const long_term_result& found) const {
        return {found.by_states.value, found.by_crossings.value, found.buffered.value,
                0.9 * to_peak_ * found.contributing_states.row(sea.places[1]).mean()};
    }

    /// The lower of Miche's 0.142 L tanh(k d) and McCowan's 0.78 d.
    [[nodiscard]] double breaking_height(double wave_period) const {
        const double k = wave_number(wave_period, depth_);
        return std::min(0.142 * 2 * std::numbers::pi / k * std::tanh(k * depth_), 0.78 * depth_) / metres;
    }

private:
    [[nodiscard]] double hs(const Eigen::VectorXd& state) const { return std::max(state[sea.places[0]], 0.0); }

    [[nodiscard]] double period(const Eigen::VectorXd& state) const {
        check_positive("single_waves", "the period", state[sea.places[1]]);
        return state[sea.places[1]];
    }

    [[nodiscard]] largest_wave waves_in(const Eigen::VectorXd& state, double a, double b) const {
        return {a * hs(state), b, seconds_ / (to_crossing_ * period(state))};
    }

    double depth_;
    double seconds_;
    /// From the model's period to Tp, T1 and Tz.
    double to_peak_;
    double to_mean_;
    double to_crossing_;
};

inline void check_crest_range(const forristall_laws& laws, const Eigen::MatrixXd& states, single_wave_result& found) {
    // Of the exceedances. Fewer move the crest by under a per cent.
    constexpr double notable = 0.1;
    double too_steep = 0;
    double too_shallow = 0;
    for (const auto state : states.colwise()) {
        too_steep += laws.steepness(state) > forristall_laws::steepest ? 1 / static_cast<double>(states.cols()) : 0;
        too_shallow +=
            laws.ursell(state) > forristall_laws::largest_ursell ? 1 / static_cast<double>(states.cols()) : 0;
    }
    if (std::max(too_steep, too_shallow) < notable) return;
    add_diagnostic(
        found,
        warning(codes::outside_wave_law,
                text("Forristall's crest law is outside its range in ",
                     std::lround(100 * std::max(too_steep, too_shallow)), "% of the sea states that decide the crest: ",
                     too_steep > too_shallow ? "their steepness is above 0.15"
                                             : "the water is so shallow that their Ursell number is above 1")));
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE single_wave_result single_waves(const joint_model& model, double exceedance_probability,
                                                         const single_wave_options& options,
                                                         const long_term_options& effort) {
    using namespace detail;
    const forristall_laws laws{model, options};
    single_wave_result found{exceedance_probability};
    add_diagnostic(found, laws.sea.account("single waves follow Forristall's laws, with "));
    long_term_options smooth = effort;
    smooth.is_smooth = true;
    const auto integrate = [&](const short_term_model& law) {
        long_term_result own = long_term_of(model.points(), law, exceedance_probability, smooth);
        for (const diagnostic& each : own.diagnostics) {
            if (!has_code(found.diagnostics, each.code) || each.severity == severity::severe)
                add_diagnostic(found, each);
        }
        return own;
    };
    found.height = laws.levels_of(integrate([&](const Eigen::VectorXd& state) { return laws.height(state); }));
    Eigen::MatrixXd deciding;
    for (const crest_kind kind : {crest_kind::long_crested, crest_kind::short_crested}) {
        if (options.crests.value_or(kind) != kind) continue;
        const long_term_result own = integrate([&](const Eigen::VectorXd& state) { return laws.crest(state, kind); });
        if (own.by_states.value <= found.crest.by_states) continue;
        found.crest = laws.levels_of(own);
        found.crests = kind;
        deciding = own.contributing_states;
    }
    check_crest_range(laws, deciding, found);
    found.breaking_height = laws.breaking_height(found.height.period);
    if (found.height.buffered > found.breaking_height) {
        const bool is_plain = found.height.by_states > found.breaking_height;
        add_diagnostic(found,
                       warning(codes::wave_breaks,
                               text(is_plain ? "the wave" : "the buffered wave", " would break: it is ",
                                    digits{is_plain ? found.height.by_states : found.height.buffered, 3},
                                    " high, and at a depth of ", options.depth, " m a wave of ",
                                    digits{found.height.period, 3}, " s breaks at ", digits{found.breaking_height, 3},
                                    "; neither the height nor the crest is reduced for that")));
    }
    return found;
}

}  // namespace buffered_contours
