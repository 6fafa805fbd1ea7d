#include "terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace bcontour {

std::string printable(std::string_view words) {
    std::string shown{words};
    std::ranges::replace_if(
        shown, [](char each) { return (each >= 0 && each < ' ' && each != '\n' && each != '\t') || each == 0x7F; },
        '?');
    return shown;
}

void print_message(std::string_view kind, std::string_view message) {
    std::cerr << "bcontour: " << kind << ": " << printable(message) << '\n';
}

void show_progress(std::string_view task, std::size_t done, std::size_t total) {
    if (isatty(STDERR_FILENO) == 0) return;
    constexpr std::size_t width = 30;
    const std::string bar =
        fmt::format("{} [{:<{}}] {}/{}", task, std::string(width * done / total, '#'), width, done, total);
    std::cerr << '\r' << (done < total ? bar : std::string(bar.size(), ' ') + '\r') << std::flush;
}

}  // namespace bcontour
