#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/core/random_stream.hpp>
#include <buffered_contours/detail/lane_array.hpp>
#include <buffered_contours/estimators/detail/sampled/bound_sampler.hpp>
#include <buffered_contours/geometry/detail/polygon_interior.hpp>
#include <buffered_contours/sampling/detail/philox_lanes.hpp>

#include <array>
#include <optional>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Tells from the leading bits of a point's first two uniform numbers that it need not be drawn. The first picks a
/// strip, and the second is of no interest within the strip's range.
class rejection_pretest {
public:
    /// The table then takes 16 KiB, which fits a first-level cache. More strips would fit the contour more closely.
    static constexpr unsigned strip_bits = 11;
    static constexpr std::size_t strip_count = std::size_t{1} << strip_bits;

    /// The range is all but these two probabilities, at the bottom and the top. Strips start with none.
    void close(std::size_t strip, double below, double above) {
        // A narrower range saves almost nothing. The limit also keeps the unsigned length below from wrapping round.
        constexpr double largest_open_probability = 0.99;
        if (!(below + above < largest_open_probability)) return;
        const auto start = static_cast<std::uint32_t>(std::ldexp(below, 32) + 1);
        strips_[strip] = {start, 0xFFFFFFFEU - static_cast<std::uint32_t>(std::ldexp(above, 32)) - start};
    }

    /// The indices, of `count` from `first`, whose points must be drawn.
    [[nodiscard]] BUFFERED_CONTOURS_KERNEL std::vector<std::uint64_t> passing(std::uint64_t seed, std::uint64_t first,
                                                                              std::size_t count) const {
        std::vector<std::uint64_t> found;
        philox_lanes generator{seed, first};
        std::array<leading_words, 2> batches;
        generator.write_next(batches[0]);
        for (std::size_t done = 0, turn = 0; done < count; done += leading_words::size, turn ^= 1U) {
            // One batch ahead, so that the vector units draw while the scalar ones look up.
            generator.write_next(batches[turn ^ 1U]);
            const leading_words& words = batches[turn];
            if (are_closed(words, std::make_index_sequence<leading_words::size>{})) continue;
            for (std::size_t k = 0; k < leading_words::size && done + k < count; ++k) {
                if (!is_closed(words, k)) found.push_back(first + done + k);
            }
        }
        return found;
    }

private:
    [[nodiscard]] bool is_closed(const leading_words& words, std::size_t k) const {
        const auto& [start, length] = strips_[words.first(k) >> (32 - strip_bits)];
        return words.second(k) - start < length;
    }

    template <std::size_t... K>
    [[nodiscard]] bool are_closed(const leading_words& words, std::index_sequence<K...> /*lanes*/) const {
        return (is_closed(words, K) && ...);
    }

    std::array<std::array<std::uint32_t, 2>, strip_count> strips_{};
};

}  // namespace buffered_contours::detail

// Nearly all of a large Monte Carlo sample falls deep inside the contour, and need never be worked out.
namespace buffered_contours::detail {

/// Closes what falls in the polygon, by trying the model at eight even steps through each strip. The margin covers any
/// change from one step to the next that adds less than a quarter to a probability.
template <int N>
rejection_pretest pretest_for(const inverted_draws<N>& draws, const polygon_interior<2>& interior, const workers& run) {
    // More steps cost more to set up, and a wider margin lets more points through.
    constexpr std::size_t steps = 8;
    constexpr double margin = 1.25;

    rejection_pretest pretest;
    run.for_each(rejection_pretest::strip_count - 2, [&](std::size_t before) {
        vector<2> outside = vector<2>::Zero();
        try {
            for (std::size_t step = 0; step <= steps; ++step) {
                const double x = draws.first_quantile(static_cast<double>((before + 1) * steps + step) /
                                                      (steps * rejection_pretest::strip_count));
                const std::optional<vector<2>> span = interior.inner_span(x);
                if (!span) return;
                outside = outside.cwiseMax(draws.second_outside(x, *span));
            }
        } catch (const parameter_error&) {
            return;  // The strip stays open, and its draws meet the fault themselves.
        }
        pretest.close(before + 1, margin * outside[0], margin * outside[1]);
    });
    return pretest;
}

}  // namespace buffered_contours::detail
