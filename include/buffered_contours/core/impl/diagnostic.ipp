#pragma once

#include <buffered_contours/core/diagnostic.hpp>

#include <algorithm>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE bool has_code(std::span<const diagnostic> diagnostics, std::string_view code) {
    return std::any_of(diagnostics.begin(), diagnostics.end(),
                       [&](const diagnostic& each) { return each.code == code; });
}

BUFFERED_CONTOURS_INLINE bool any_severe(std::span<const diagnostic> diagnostics) {
    return std::any_of(diagnostics.begin(), diagnostics.end(),
                       [](const diagnostic& each) { return each.severity == severity::severe; });
}

BUFFERED_CONTOURS_INLINE std::vector<std::string> warnings_in(std::span<const diagnostic> diagnostics) {
    std::vector<std::string> messages;
    for (const diagnostic& each : diagnostics) {
        if (each.severity != severity::note) messages.push_back(each.message);
    }
    return messages;
}

namespace detail {

BUFFERED_CONTOURS_INLINE diagnostic note(std::string_view code, std::string message) {
    return {std::string{code}, severity::note, std::move(message)};
}

BUFFERED_CONTOURS_INLINE diagnostic warning(std::string_view code, std::string message) {
    return severe_if(false, code, std::move(message));
}

BUFFERED_CONTOURS_INLINE diagnostic severe_if(bool condition, std::string_view code, std::string message) {
    return {std::string{code}, condition ? severity::severe : severity::warning, std::move(message)};
}

}  // namespace detail

}  // namespace buffered_contours
