#pragma once

#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/detail/units.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/detail/text.hpp>
#include <buffered_contours/response/detail/spectral_sea.hpp>
#include <buffered_contours/response/linear_response.hpp>
#include <buffered_contours/response/wave_spectrum.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numbers>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// The moments m_k = integral of omega^k |RAO|^2 S, for k = 0 and 2 and a unit Hs, as functions of the peak period.
///
/// S has one shape, which the period only shifts along ln omega. So omega^k |RAO|^2 is integrated once, row by row,
/// onto an even grid in ln omega, and the moments at every period are its correlation with that shape. A resonance of
/// any sharpness keeps its area.
class response_moments {
public:
    response_moments(std::span<const transfer_function::row> rows, const wave_spectrum& spectrum) {
        std::array<std::vector<double>, 2> masses{std::vector<double>(periods + shape_nodes),
                                                  std::vector<double>(periods + shape_nodes)};
        for (std::size_t k = 1; k < rows.size(); ++k) spread(rows[k - 1], rows[k], masses);
        Eigen::VectorXd shape(shape_nodes);
        for (std::size_t k = 0; k < shape_nodes; ++k)
            shape[to_index(k)] =
                spectrum.density(std::exp(static_cast<double>(k) * step - below_peak), 1, 2 * std::numbers::pi);
        for (std::size_t k = 0; k < periods; ++k) {
            const double peak = std::exp(lowest_log_peak + static_cast<double>(k) * step);
            for (std::size_t order = 0; order < 2; ++order)
                roots_.at(order).push_back(
                    std::sqrt(shape.dot(Eigen::Map<const Eigen::VectorXd>{&masses.at(order)[k], shape.size()}) / peak));
        }
    }

    /// sqrt(m_0) and sqrt(m_2). Beyond the range of periods they are held.
    [[nodiscard]] std::array<double, 2> roots(double peak_period) const {
        const double position =
            std::clamp((std::log(2 * std::numbers::pi / peak_period) - lowest_log_peak) / step, 0.0, periods - 1.0);
        const std::size_t k = std::min(static_cast<std::size_t>(position), periods - 2);
        const double fraction = position - static_cast<double>(k);
        return {std::lerp(roots_[0][k], roots_[0][k + 1], fraction),
                std::lerp(roots_[1][k], roots_[1][k + 1], fraction)};
    }

private:
    /// In ln omega. It gives the deviation to 0.03% on the peak of a JONSWAP spectrum, and far better elsewhere.
    static constexpr double step = 0.004;
    /// The peak periods run from 340 s down to 0.11 s, which covers a model basin too.
    static constexpr double lowest_log_peak = -4;
    static constexpr std::size_t periods = 2000;
    /// The shape runs from 0.3 of the peak's frequency to 120 times it, beyond which lies 1e-4 of m_2.
    static constexpr double below_peak = 1.2;
    static constexpr std::size_t shape_nodes = 1500;

    // Between two rows and two nodes of the grid, by Simpson's rule. Each point's mass is shared between the nodes.
    static void spread(const transfer_function::row& from, const transfer_function::row& to,
                       std::array<std::vector<double>, 2>& masses) {
        const auto position_of = [](double frequency) {
            return (std::log(frequency) - lowest_log_peak + below_peak) / step;
        };
        const auto frequency_at = [](std::size_t node) {
            return std::exp(lowest_log_peak - below_peak + static_cast<double>(node) * step);
        };
        for (auto node = static_cast<std::size_t>(std::max(0.0, position_of(from.angular_frequency)));
             node + 1 < masses[0].size(); ++node) {
            const double low = std::max(from.angular_frequency, frequency_at(node));
            const double high = std::min(to.angular_frequency, frequency_at(node + 1));
            if (low >= to.angular_frequency) break;
            for (const auto& [along, weight] : {std::pair{0.0, 1.0 / 6}, {0.5, 4.0 / 6}, {1.0, 1.0 / 6}}) {
                const double frequency = std::lerp(low, high, along);
                const double amplitude =
                    std::lerp(from.amplitude, to.amplitude,
                              (frequency - from.angular_frequency) / (to.angular_frequency - from.angular_frequency));
                const double fraction = std::clamp(position_of(frequency) - static_cast<double>(node), 0.0, 1.0);
                double mass = weight * std::max(high - low, 0.0) * amplitude * amplitude;
                for (std::vector<double>& each : masses) {
                    each[node] += (1 - fraction) * mass;
                    each[node + 1] += fraction * mass;
                    mass *= frequency * frequency;
                }
            }
        }
    }

    std::array<std::vector<double>, 2> roots_;
};

}  // namespace buffered_contours::detail

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE transfer_function::transfer_function(std::vector<row> rows, description about)
    : rows_{std::move(rows)}, about_{std::move(about)} {
    const auto refuse = [](const auto&... parts) {
        throw std::invalid_argument{detail::text("transfer_function: ", parts...)};
    };
    if (rows_.size() < 2) refuse("the number of rows is ", rows_.size(), ", but must be at least 2");
    for (const auto& [frequency, amplitude] : rows_) {
        if (!(frequency >= 0 && amplitude >= 0 && std::isfinite(frequency + amplitude)))
            refuse("a row has the frequency ", frequency, " and the amplitude ", amplitude,
                   ", but both must be finite and not negative");
    }
    std::ranges::sort(rows_, {}, &row::angular_frequency);
    const auto repeated = std::ranges::adjacent_find(rows_, {}, &row::angular_frequency);
    if (repeated != rows_.end()) refuse("the frequency ", repeated->angular_frequency, " is in two rows");
    if (std::ranges::max(rows_, {}, &row::amplitude).amplitude == 0) refuse("every amplitude is zero");
}

namespace detail {

/// A sea state's gaussian_maximum, with sd = Hs sqrt(m_0) and the crossing period 2 pi sqrt(m_0 / m_2).
struct spectral_law {
    response_moments moments;
    std::array<Eigen::Index, 2> variables;
    double peak_period_ratio;
    double state_hours;

    gaussian_maximum operator()(const Eigen::VectorXd& state) const {
        const double height = state[variables[0]];
        const double period = state[variables[1]];
        // A fit may reach below zero in calm seas, which give no response.
        if (!(height > 0 && period > 0)) return gaussian_maximum{{0, 1, state_hours}};
        const auto [zeroth, second] = moments.roots(peak_period_ratio * period);
        return gaussian_maximum{
            {height * zeroth, second > 0 && zeroth > 0 ? 2 * std::numbers::pi * zeroth / second : 1, state_hours}};
    }
};

/// Compares the response with what it would be if the amplitude at one end of the table went on unchanged.
inline void check_table_end(const spectral_law& law, std::vector<transfer_function::row> rows,
                            const wave_spectrum& spectrum, bool is_low_end, const Eigen::MatrixXd& states,
                            std::vector<diagnostic>& found) {
    // Twice the accuracy of the integral, and about the margin between two return periods a decade apart.
    constexpr double notable = 0.01;
    constexpr double grave = 0.1;
    constexpr double beyond_any_wave = 1e6;
    const transfer_function::row end = is_low_end ? rows.front() : rows.back();
    if (end.amplitude == 0 || end.angular_frequency == 0) return;
    rows.insert(is_low_end ? rows.begin() : rows.end(),
                {is_low_end ? 0 : end.angular_frequency + beyond_any_wave, end.amplitude});
    const spectral_law held{{rows, spectrum}, law.variables, law.peak_period_ratio, law.state_hours};
    double own = 0;
    double longer = 0;
    for (Eigen::Index k = 0; k < states.cols(); ++k) {
        own += law(states.col(k)).quantile(0.5);
        longer += held(states.col(k)).quantile(0.5);
    }
    if (!(longer > (1 + notable) * own)) return;
    found.push_back(severe_if(
        longer > (1 + grave) * own, codes::rao_truncated,
        text("the RAO's table leaves out frequencies that matter: it ends at ", digits{end.angular_frequency, 3},
             " rad/s, a period of ", digits{2 * std::numbers::pi / end.angular_frequency, 3},
             " s, and is taken as zero ", is_low_end ? "below" : "above", " that frequency. If its last amplitude of ",
             digits{end.amplitude, 3}, " went on, the response would be ",
             own > 0 && longer < 2 * own ? text(digits{100 * (longer / own - 1), 2}, "% higher")
                                         : "more than twice as high",
             "; extend the table")));
}

}  // namespace detail

BUFFERED_CONTOURS_INLINE short_term_model linear_response(const transfer_function& rao,
                                                          const std::vector<variable_label>& variables,
                                                          double state_hours, const linear_response_options& options) {
    using namespace detail;
    check_positive("response", "state_hours", state_hours);
    const spectral_sea sea{variables, options.spectrum, options.period};
    const variable_label& height = variables[to_size(sea.places[0])];
    std::vector<diagnostic> remarks{sea.account("the seas are long-crested, with ")};
    remarks.insert(remarks.end(), rao.about().diagnostics.begin(), rao.about().diagnostics.end());
    std::vector<transfer_function::row> rows = rao.rows();
    if (const std::optional<double> wave = rao.about().wave_unit_metres) {
        for (transfer_function::row& each : rows)
            each.amplitude *= conversion_factor(height, {"", "m"}).value_or(1) / *wave;
    } else if (unit_of(height) != nullptr && unit_of(height)->symbol != "m")
        remarks.push_back(warning(codes::response_model, text("the RAO is taken to be for a wave amplitude of 1 ",
                                                              unit_of(height)->symbol, ", the unit of ", height.name)));
    const auto law = std::make_shared<const spectral_law>(
        spectral_law{{rows, options.spectrum}, sea.places, options.spectrum.peak_period_ratio(sea.kind), state_hours});
    return {[law, n = std::ssize(variables)](const Eigen::VectorXd& state) {
                if (state.size() != n) check_point("response", "the sea state", state, n);
                return (*law)(state);
            },
            [=, spectrum = options.spectrum](const Eigen::MatrixXd& states) {
                std::vector<diagnostic> found = remarks;
                for (const bool is_low_end : {true, false})
                    check_table_end(*law, rows, spectrum, is_low_end, states, found);
                return found;
            }};
}

BUFFERED_CONTOURS_INLINE short_term_model linear_response(std::function<double(const Eigen::VectorXd&)> sd,
                                                          std::function<double(const Eigen::VectorXd&)> crossing_period,
                                                          double state_hours) {
    detail::check_positive("response", "state_hours", state_hours);
    return [deviation = std::move(sd), period = std::move(crossing_period), state_hours](const Eigen::VectorXd& state) {
        return gaussian_maximum{{deviation(state), period(state), state_hours}};
    };
}

}  // namespace buffered_contours
