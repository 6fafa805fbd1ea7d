#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/response/long_term.hpp>
#include <buffered_contours/response/wave_spectrum.hpp>

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace buffered_contours {

enum class crest_kind : std::uint8_t { long_crested, short_crested };

constexpr std::string_view name(crest_kind kind) { return kind == crest_kind::long_crested ? "long" : "short"; }

struct single_wave_options {
    /// Of the still water, in metres. It may be infinite.
    double depth = 0;
    /// It relates the periods to each other.
    wave_spectrum spectrum = wave_spectrum::pierson_moskowitz();
    /// Needed only if the period's name does not tell.
    std::optional<period_kind> period{};
    /// Without one, the crest is the higher of the two.
    std::optional<crest_kind> crests{};
};

/// The three values are those of long_term_result, in the unit of the model's wave height.
struct wave_levels {
    double by_states = 0;
    double by_crossings = 0;
    double buffered = 0;
    /// 0.9 times the mean peak period of the sea states that exceed `by_states`, in seconds.
    double period = 0;
};

struct single_wave_result {
    double exceedance_probability = 0;
    /// From trough to crest, and from the still water to the crest. Neither is reduced for breaking.
    wave_levels height{};
    wave_levels crest{};
    crest_kind crests = crest_kind::long_crested;
    /// The highest wave that does not break, at this depth and the height's period.
    double breaking_height = 0;
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
};

/// The long-term wave height and crest, by Forristall's laws. It warns if the wave would break, or if the sea states
/// that decide the crest are outside that law's range. Throws std::invalid_argument unless the model has `state_hours`,
/// a wave height and a period of a known kind, and otherwise as `long_term_response` does.
single_wave_result single_waves(const joint_model& model, double exceedance_probability,
                                const single_wave_options& options, const long_term_options& effort = {});

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/response/impl/single_waves.ipp>
#endif
