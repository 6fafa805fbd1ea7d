#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace bcontour {

/// A flag that cannot be used as given. Like all bad input, it ends the tool with status 2.
class usage_error : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

enum class command : std::uint8_t { contour, sample };

/// The command line, with each value checked on its own. A path is empty if it was not given.
struct arguments {
    command chosen = command::contour;

    std::string model;
    std::vector<std::string> data;
    std::vector<std::string> columns;
    std::string decimal;
    std::optional<double> state_hours;

    std::vector<double> return_periods;
    std::vector<double> probabilities;
    std::vector<std::string> kinds{"classical", "buffered"};
    std::string method = "auto";
    std::size_t directions = 0;
    std::optional<double> tolerance;
    std::size_t samples = 0;
    std::optional<std::uint64_t> seed;
    unsigned threads = 0;
    std::optional<double> a_factor;
    std::optional<double> inflation;

    std::string json;
    std::string csv;
    std::string svg;
    std::string mesh;
    std::string title;
    std::string slice_variable;
    std::vector<double> slice_values;
};

/// Nothing if help or the version was asked for, and has been printed. Throws usage_error.
std::optional<arguments> parse_arguments(int count, const char* const* words);

}  // namespace bcontour
