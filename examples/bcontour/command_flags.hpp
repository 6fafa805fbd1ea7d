#pragma once

#include <CLI/CLI.hpp>

#include <string>
#include <vector>

#include "arguments.hpp"

namespace bcontour {

/// In the order of the enumeration.
const std::vector<std::string>& command_names();

/// Declares each command with its flags, which fill in `to` as they are parsed.
void add_commands(CLI::App& app, arguments& to);

}  // namespace bcontour
