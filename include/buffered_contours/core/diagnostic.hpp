#pragma once

#include <buffered_contours/core/diagnostic_codes.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace buffered_contours {

enum class severity : std::uint8_t {
    /// What was done, such as which columns were chosen.
    note,
    /// The result is less certain than usual.
    warning,
    /// The result may be wrong, so a study withholds it.
    severe
};

constexpr std::string_view name(severity level) {
    return level == severity::note ? "note" : (level == severity::warning ? "warning" : "severe");
}

/// Something that the user of a result should know. Every result has a list of these, and a list of `warnings`, which
/// are the messages of those that are not notes.
struct diagnostic {
    /// One of `codes`. It stays the same from release to release, so programs should test this and not the message.
    std::string code{};
    buffered_contours::severity severity = severity::warning;
    /// A sentence for a person.
    std::string message{};

    friend bool operator==(const diagnostic&, const diagnostic&) = default;
};

inline bool has_code(std::span<const diagnostic> diagnostics, std::string_view code) {
    return std::any_of(diagnostics.begin(), diagnostics.end(),
                       [&](const diagnostic& each) { return each.code == code; });
}
inline bool any_severe(std::span<const diagnostic> diagnostics) {
    return std::any_of(diagnostics.begin(), diagnostics.end(),
                       [](const diagnostic& each) { return each.severity == severity::severe; });
}

/// The messages of those that are not notes.
inline std::vector<std::string> warnings_in(std::span<const diagnostic> diagnostics) {
    std::vector<std::string> messages;
    for (const diagnostic& each : diagnostics) {
        if (each.severity != severity::note) messages.push_back(each.message);
    }
    return messages;
}

/// The messages of a result's diagnostics, bar the notes. It reads as a vector does. To add one, use add_diagnostic.
class warning_list {
public:
    using value_type = std::string;

    warning_list() = default;
    explicit warning_list(std::span<const diagnostic> diagnostics) : messages_{warnings_in(diagnostics)} {}

    [[nodiscard]] auto begin() const { return messages_.begin(); }
    [[nodiscard]] auto end() const { return messages_.end(); }
    [[nodiscard]] bool empty() const { return messages_.empty(); }
    [[nodiscard]] std::size_t size() const { return messages_.size(); }
    [[nodiscard]] const std::string* data() const { return messages_.data(); }
    [[nodiscard]] const std::string& front() const { return messages_.front(); }
    [[nodiscard]] const std::string& back() const { return messages_.back(); }
    [[nodiscard]] const std::string& at(std::size_t place) const { return messages_.at(place); }
    const std::string& operator[](std::size_t place) const { return messages_[place]; }
    operator const std::vector<std::string>&() const { return messages_; }  // NOLINT(*-explicit-*)

    friend bool operator==(const warning_list&, const warning_list&) = default;
    friend bool operator==(const warning_list& list, const std::vector<std::string>& messages) {
        return list.messages_ == messages;
    }

private:
    std::vector<std::string> messages_;
};

/// Adds to a result's diagnostics, and to its warnings unless it is a note.
template <class Result>
    requires requires(Result& result) { result.diagnostics.push_back(diagnostic{}); }
void add_diagnostic(Result& result, const diagnostic& found) {
    result.diagnostics.push_back(found);
    if constexpr (requires { result.warnings; }) result.warnings = warning_list{result.diagnostics};
}

namespace detail {

inline diagnostic note(std::string_view code, std::string message) {
    return {std::string{code}, severity::note, std::move(message)};
}
inline diagnostic warning(std::string_view code, std::string message) {
    return {std::string{code}, severity::warning, std::move(message)};
}
inline diagnostic severe(std::string_view code, std::string message) {
    return {std::string{code}, severity::severe, std::move(message)};
}
/// Severe if the condition holds, and otherwise a warning.
inline diagnostic severe_if(bool condition, std::string_view code, std::string message) {
    return {std::string{code}, condition ? severity::severe : severity::warning, std::move(message)};
}

template <class Result>
    requires requires(Result& result) { add_diagnostic(result, diagnostic{}); }
void add_diagnostics(Result& result, std::span<const diagnostic> found) {
    for (const diagnostic& each : found) add_diagnostic(result, each);
}

}  // namespace detail

}  // namespace buffered_contours
