#pragma once

#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/core/vector.hpp>
#include <buffered_contours/response/linear_response.hpp>
#include <buffered_contours/response/wave_spectrum.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>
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
