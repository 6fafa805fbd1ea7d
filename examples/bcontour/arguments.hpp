#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace buffered_contours {}

namespace bcontour {

namespace bc = buffered_contours;

/// A flag that cannot be used as given. Like all bad input, it ends the tool with status 2.
class usage_error : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

enum class command : std::uint8_t { contour, inspect, fit, sample, reliability, audit, scatter, response, extremes };

/// The command line, with each value checked on its own. A path is empty if it was not given.
struct arguments {
    command chosen = command::contour;
    /// All of it, as typed.
    std::string line;

    std::string model;
    std::vector<std::string> data;
    std::vector<std::string> columns;
    std::string decimal;
    /// "day", "month" or "year".
    std::string first_in_date;
    bool ignore_times = false;
    bool drop_spikes = false;
    std::string where;
    bool keep_flagged = false;
    /// Latitude and longitude.
    std::optional<std::pair<double, double>> at;
    std::string weights;
    std::optional<double> years;
    std::vector<double> steps;
    std::optional<double> state_hours;

    std::string recipe;
    std::string marginal_fit;
    std::string dependence_fit;
    std::vector<std::pair<std::string, double>> fixed;

    std::string counts;
    bool are_annual_maxima = false;
    std::optional<double> storm_hours;
    std::optional<double> storm_share;
    std::optional<std::pair<double, double>> storm_shape;
    std::optional<std::size_t> resamples;
    std::optional<double> confidence;
    std::optional<double> block_days;

    std::optional<std::size_t> design_points;
    std::vector<double> at_periods;
    std::vector<double> at_heights;
    std::string steepness;
    double constant_steepness = 0;

    std::vector<double> return_periods;
    std::vector<double> probabilities;
    /// Empty if they were not given.
    std::vector<std::string> kinds;
    std::string method = "auto";
    std::size_t directions = 0;
    std::optional<double> tolerance;
    std::size_t samples = 0;
    std::uint64_t seed = 1;
    bool is_strict = false;
    unsigned threads = 0;
    std::optional<double> a_factor;
    std::optional<double> inflation;

    bool by_months = false;
    std::size_t sectors = 0;
    std::string direction_column;
    std::string sector_rule;
    std::vector<double> at_winds;

    std::string rao;
    std::string spectrum;
    std::optional<double> gamma;
    std::string period_kind;
    std::string sd;
    std::string crossing_period;

    std::string performance;
    std::optional<double> target_error;
    std::optional<std::size_t> max_evaluations;
    std::vector<double> failure_point;
    std::string contour;

    std::string json;
    std::string csv;
    std::string svg;
    std::string mesh;
    std::string title;
    std::string slice_variable;
    std::vector<double> slice_values;
    std::string report;
    std::string design_csv;
    std::string outside_csv;
    std::string wind_csv;
    std::string rose;
    std::string output;
    std::string start;

    /// Each flag that names a file to write, with its value.
    [[nodiscard]] std::vector<std::pair<std::string, std::string>> outputs() const {
        return {{"--json", json},
                {"--csv", csv},
                {"--svg", svg},
                {"--mesh", mesh},
                {"--report", report},
                {"--design-csv", design_csv},
                {"--outside-csv", outside_csv},
                {"--wind-csv", wind_csv},
                {"--rose", rose},
                {"--output", output}};
    }

    [[nodiscard]] bool asks_for_design() const {
        return design_points || !at_periods.empty() || !at_heights.empty() || !steepness.empty();
    }
};

/// The first word is the program. Nothing if help or the version was asked for, and has been printed. Throws
/// usage_error.
std::optional<arguments> parse_arguments(const std::vector<std::string>& words);

}  // namespace bcontour
