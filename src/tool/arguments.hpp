#pragma once

#include <buffered_contours/analysis/settings.hpp>

#include <optional>
#include <string>
#include <vector>

namespace bcontour {

namespace bc = buffered_contours;
using bc::front_end::command;
using bc::front_end::usage_error;

/// The command line, checked.
struct arguments : bc::front_end::settings {
    /// All of it, as typed.
    std::string line{};

    /// The options that name a file to read, or one to write, each as a flag with its value.
    [[nodiscard]] std::vector<std::pair<std::string, std::string>> files(bool are_inputs) const;
};

/// The first word is the program. Nothing if help or the version was asked for, and has been printed. Throws
/// usage_error.
std::optional<arguments> parse_arguments(const std::vector<std::string>& words);

}  // namespace bcontour
