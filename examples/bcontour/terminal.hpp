#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace bcontour {

/// Without the control characters that a file's text could bring to a terminal.
std::string printable(std::string_view words);

/// On standard error.
void print_message(std::string_view kind, std::string_view message);

/// A bar on standard error, if that is a terminal. It clears itself when all is done.
void show_progress(std::string_view task, std::size_t done, std::size_t total);

}  // namespace bcontour
