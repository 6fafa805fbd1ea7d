#pragma once

#include <buffered_contours/analysis/study_options.hpp>
#include <buffered_contours/core/detail/units.hpp>
#include <buffered_contours/io/study.hpp>

#include <algorithm>
#include <optional>
#include <regex>
#include <string>
#include <vector>

#include "read/table/fields.hpp"

namespace buffered_contours::detail {

/// Between a record's wind speeds and those at the hub, both in the record's unit.
class hub_winds {
public:
    /// Throws option_error if a conversion is asked for that cannot be made.
    hub_winds(const std::vector<variable_label>& variables, const hub_options& options)
        : place_{to_size(std::ranges::find_if(variables, is_wind_speed) - variables.begin())},
          height_{options.record_height},
          minutes_{options.record_minutes} {
        const bool converts = options.height || options.minutes;
        if (place_ == variables.size()) {
            if (converts)
                throw option_error{"hub",
                                   text("there is no wind speed to convert among ", joined(symbols_of(variables)))};
            return;
        }
        wind_ = variables[place_];
        read_name();
        if (!converts) return;
        if (!height_)
            throw option_error{"hub.record_height",
                               text("the name \"", wind_.name,
                                    "\" does not tell at what height the wind was recorded; give that height")};
        metres_per_second_ = conversion_factor(wind_, {"", "m/s"}).value_or(0);
        if (metres_per_second_ == 0)
            throw option_error{"hub", text("the unit of ", wind_.heading(), " is not one of speed")};
        conversion_ = {{*height_, minutes_.value_or(60)},
                       {options.height.value_or(*height_), options.minutes.value_or(minutes_.value_or(60))},
                       options.profile,
                       options.exponent};
        changes_time_ = options.minutes.has_value();
        static_cast<void>(at_hub(1));
    }

    [[nodiscard]] double at_hub(double speed) const {
        return conversion_ ? (*conversion_)(metres_per_second_ * speed) / metres_per_second_ : speed;
    }
    [[nodiscard]] double as_recorded(double speed) const {
        return conversion_ ? conversion_->inverse()(metres_per_second_ * speed) / metres_per_second_ : speed;
    }

    /// Says what the study's winds are of, and converts the wind's return values.
    void describe(study& found, const extremes_result& levels) const {
        found.hub = {height_, minutes_};
        const std::string recorded =
            text("\"", wind_.heading(), "\", ",
                 height_ ? text("at ", *height_, " m", is_named_ ? " to judge by its name" : "")
                         : "at a height that its name does not tell");
        if (!conversion_) {
            if (!found.wind_states.empty())
                add_diagnostic(found,
                               note(codes::wind_as_recorded,
                                    text("the wind speeds are those of ", recorded, ", and have its averaging time",
                                         minutes_ ? text(" of ", *minutes_, " min") : "",
                                         "; they are not converted to hub height")));
            return;
        }
        const auto [height, minutes] = conversion_->to;
        found.hub = {height, changes_time_ ? minutes : minutes_};
        add_diagnostic(
            found,
            note(codes::wind_converted,
                 text("the hub's wind speeds are at ", height, " m",
                      changes_time_ ? text(" and over ", minutes, " min") : " and over the record's averaging time",
                      ", by ",
                      conversion_->profile == wind_profile::froya
                          ? "the Frøya profile"
                          : text("the power law with the exponent ", conversion_->exponent),
                      ", from ", recorded, minutes_ ? text(", over ", *minutes_, " min") : ", taken as one-hour means",
                      "; contours and other tables keep the record's speeds")));
        const auto moved = [&](const std::optional<double>& speed) {
            return speed ? std::optional{at_hub(*speed)} : std::nullopt;
        };
        const auto moved_band = [&](const std::optional<level_band>& band) {
            return band ? std::optional{level_band{band->confidence, at_hub(band->lower), at_hub(band->upper)}}
                        : std::nullopt;
        };
        for (const return_levels& each : levels.variables.at(place_).return_values)
            found.hub.return_values.push_back({each.return_period_years,
                                               each.exceedance_probability,
                                               moved(each.by_states),
                                               moved(each.by_storms),
                                               moved(each.by_annual_maxima),
                                               {},
                                               {},
                                               {},
                                               moved_band(each.band),
                                               moved_band(each.states_band),
                                               moved_band(each.annual_maxima_band)});
    }

private:
    /// As in U100, wind_speed_10m and "wind 10 min at 4.1 m". Any other number in a name may be a station's.
    void read_name() {
        const auto number_in = [&](const char* pattern) -> std::optional<double> {
            std::smatch match;
            if (!std::regex_search(wind_.name, match, std::regex{pattern, std::regex::icase})) return std::nullopt;
            return parse_number(match.str(1));
        };
        if (!minutes_) minutes_ = number_in(R"((?:^|[^\d.])(\d{1,2})[ _-]?min)");
        if (height_) return;
        height_ = number_in(R"((?:^|[^\d.])(\d{1,3}(?:\.\d{1,2})?)[ _-]?m(?:etres?|eters?)?(?![a-z/]))");
        if (!height_) height_ = number_in(R"(^(?:u|w|ws|ff|si|wspd|wind|wind[ _]?speed)[ _]?([1-9]\d\d?)$)");
        is_named_ = height_.has_value();
    }

    std::size_t place_;
    std::optional<double> height_;
    std::optional<double> minutes_;
    variable_label wind_;
    bool is_named_ = false;
    bool changes_time_ = false;
    double metres_per_second_ = 1;
    std::optional<wind_conversion> conversion_;
};

}  // namespace buffered_contours::detail
