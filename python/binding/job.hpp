#pragma once

#include <buffered_contours/core/executor.hpp>

#include <nanobind/nanobind.h>

#include <atomic>
#include <chrono>
#include <concepts>
#include <exception>
#include <functional>
#include <future>
#include <thread>
#include <utility>

namespace binding {

namespace bc = buffered_contours;
namespace nb = nanobind;

/// One calculation, which runs without the GIL and stops on Ctrl-C.
class job {
public:
    /// Zero threads means one for each core.
    explicit job(unsigned threads) : threads_{threads} {}

    /// It refers to the job.
    [[nodiscard]] bc::execution_options execution() {
        bc::execution_options options{.progress = [this](const bc::progress_report&) { return may_go_on(); }};
        if (threads_ == 1) return options;
        // Python handles signals on the caller's thread alone, so that one watches while others work.
        options.executor = [this, workers = bc::thread_executor(threads_)](
                               std::size_t count, const std::function<void(std::size_t)>& task) {
            if (std::this_thread::get_id() != caller_) return workers(count, task);
            std::future<void> done = std::async(std::launch::async, [&] { workers(count, task); });
            while (done.wait_for(interval) != std::future_status::ready) static_cast<void>(may_go_on());
            done.get();
        };
        return options;
    }

    /// Whatever a signal's handler raised comes back unchanged.
    template <std::invocable Work>
    auto run(const Work& work) {
        try {
            const nb::gil_scoped_release released;
            auto found = work();
            if (is_stopped_) throw bc::cancelled{};
            return found;
        } catch (...) {
            if (interruption_) std::rethrow_exception(interruption_);
            throw;
        }
    }

private:
    using clock = std::chrono::steady_clock;
    /// Taking the GIL more often would slow the other Python threads.
    static constexpr std::chrono::milliseconds interval{50};

    bool may_go_on() {
        if (is_stopped_ || std::this_thread::get_id() != caller_ || clock::now() - last_check_ < interval)
            return !is_stopped_;
        const nb::gil_scoped_acquire held;
        last_check_ = clock::now();
        if (PyErr_CheckSignals() != 0) {
            interruption_ = std::make_exception_ptr(nb::python_error{});
            is_stopped_ = true;
        }
        return !is_stopped_;
    }

    unsigned threads_;
    std::thread::id caller_ = std::this_thread::get_id();
    clock::time_point last_check_ = clock::now();
    std::atomic<bool> is_stopped_{false};
    std::exception_ptr interruption_;
};

}  // namespace binding
