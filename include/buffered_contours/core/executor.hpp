#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace buffered_contours {

/// Calls `task(0)` to `task(count - 1)` once each, in any order and on any threads, and returns when all are done.
/// Tasks never throw. An empty executor runs them on the caller's thread. No result depends on the executor.
using executor = std::function<void(std::size_t count, const std::function<void(std::size_t)>& task)>;

/// An executor on `threads` threads, the caller's among them. Zero means one for each core.
inline executor thread_executor(unsigned threads = 0) {
    const std::size_t limit = threads > 0 ? threads : std::max(1U, std::thread::hardware_concurrency());
    return [limit](std::size_t count, const std::function<void(std::size_t)>& task) {
        std::atomic<std::size_t> next{0};
        const auto work = [&] {
            for (std::size_t index = next++; index < count; index = next++) task(index);
        };
        std::vector<std::jthread> helpers;
        for (std::size_t started = 1; started < std::min(limit, count); ++started) helpers.emplace_back(work);
        work();
    };
}

/// For the functions that have no other option.
struct execution_options {
    /// Without one, no thread is started.
    buffered_contours::executor executor{};
};

namespace detail {

/// Rethrows the exception of the lowest index, so that even the error is the same on any number of threads.
inline void for_each_index(const executor& run, std::size_t count, const std::function<void(std::size_t)>& task) {
    if (!run || count < 2) {
        for (std::size_t index = 0; index < count; ++index) task(index);
        return;
    }
    std::vector<std::exception_ptr> errors(count);
    run(count, [&](std::size_t index) {
        try {
            task(index);
        } catch (...) {
            errors[index] = std::current_exception();
        }
    });
    for (const std::exception_ptr& error : errors) {
        if (error) std::rethrow_exception(error);
    }
}

}  // namespace detail
}  // namespace buffered_contours
