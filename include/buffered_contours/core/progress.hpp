#pragma once

#include <concepts>
#include <functional>
#include <stdexcept>
#include <string_view>
#include <type_traits>
#include <utility>

namespace buffered_contours {

/// How far a long job has come. A job is a series of tasks, and may come back to one.
struct progress_report {
    /// For a person: "directions", "resampling". It may be empty at the start, and is valid during the call only.
    std::string_view task{};
    std::size_t done = 0;
    /// Zero if it is not known.
    std::size_t total = 0;
};

/// Thrown by a job whose progress callback has returned false.
class cancelled : public std::runtime_error {
public:
    cancelled() : std::runtime_error{"the job was cancelled"} {}
};

/// Any function of a progress_report. If it returns false, the job stops and throws `cancelled`. Whatever it throws
/// stops the job too, and reaches the caller. It is called after each step, and some twenty times a second within a
/// long one, from any thread but never from two at once. It changes no result.
class progress_callback {
public:
    // NOLINTBEGIN(*-explicit-*): converts as std::function does
    progress_callback() = default;
    progress_callback(std::nullptr_t /*none*/) {}

    template <std::invocable<const progress_report&> F>
    progress_callback(F function) {
        if constexpr (std::is_void_v<std::invoke_result_t<F&, const progress_report&>>) {
            std::function<void(const progress_report&)> own = std::move(function);
            if (own) on_report_ = [own](const progress_report& report) { return own(report), true; };
        } else {
            on_report_ = std::move(function);
        }
    }
    // NOLINTEND(*-explicit-*)

    explicit operator bool() const { return static_cast<bool>(on_report_); }
    friend bool operator==(const progress_callback& callback, std::nullptr_t /*none*/) { return !callback; }

    /// Whether the job is to go on.
    [[nodiscard]] bool allows(const progress_report& report) const { return !on_report_ || on_report_(report); }

private:
    std::function<bool(const progress_report&)> on_report_;
};

}  // namespace buffered_contours
