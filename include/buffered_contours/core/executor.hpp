#pragma once

#include <buffered_contours/core/progress.hpp>
#include <buffered_contours/detail/config.hpp>

#include <functional>
#include <memory>
#include <string_view>

namespace buffered_contours {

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
