#pragma once

#include <buffered_contours/detail/config.hpp>

#include <concepts>
#include <functional>
#include <memory>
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

/// Calls `task(0)` to `task(count - 1)` once each, in any order and on any threads, and returns when all are done.
/// Tasks never throw. An empty executor runs them on the caller's thread. No result depends on the executor.
using executor = std::function<void(std::size_t count, const std::function<void(std::size_t)>& task)>;

/// An executor on `threads` threads, the caller's among them. Zero means one for each core.
executor thread_executor(unsigned threads = 0);

/// For the functions that have no other option.
struct execution_options {
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
    progress_callback progress{};
};

namespace detail {

class progress_monitor;

}  // namespace detail

/// Where a job's tasks run, and who hears of its progress. Each member throws `cancelled` once the job is to stop.
class workers {
public:
    workers() = default;
    workers(executor run, progress_callback progress);

    /// Names a task that is not counted in steps. The name is a literal.
    void begin(std::string_view task) const;
    void report(const progress_report& reached) const;
    /// Gives the callback a chance to cancel, if it has had none for a while.
    void poll() const;

    /// For the work inside one task: it runs on that task's thread and can be cancelled, but reports nothing.
    [[nodiscard]] workers nested() const;

    /// Rethrows the exception of the lowest index, so that even the error is the same on any number of threads.
    void for_each(std::size_t count, const std::function<void(std::size_t)>& task) const;
    /// The same, and each task is a step of progress.
    void for_each_step(std::string_view name, std::size_t count, const std::function<void(std::size_t)>& task) const;

private:
    executor run_;
    std::shared_ptr<detail::progress_monitor> monitor_;
    bool is_nested_ = false;
};

namespace detail {

template <class Options>
    requires requires(const Options& options) { workers{options.executor, options.progress}; }
workers workers_of(const Options& options) {
    return {options.executor, options.progress};
}

}  // namespace detail
}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/core/impl/executor.ipp>
#endif
