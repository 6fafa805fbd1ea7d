#pragma once

#include <buffered_contours/core/executor.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

namespace buffered_contours::detail {

/// Calls a progress callback from one thread at a time, and remembers that it has stopped the job.
class progress_monitor {
public:
    explicit progress_monitor(progress_callback callback) : callback_{std::move(callback)} {}

    void set(const progress_report& reached) {
        const std::lock_guard lock{guard_};
        last_ = reached;
        call();
    }

    void advance(std::string_view task, std::size_t& done, std::size_t total) {
        const std::lock_guard lock{guard_};
        last_ = {task, ++done, total};
        call();
    }

    void poll() {
        if (clock::now() < next_call_.load(std::memory_order_relaxed)) return;
        const std::lock_guard lock{guard_};
        call();
    }

private:
    using clock = std::chrono::steady_clock;
    /// Short enough that a person sees a cancellation as immediate.
    static constexpr std::chrono::milliseconds interval{50};

    void call() {
        if (stop_) std::rethrow_exception(stop_);
        try {
            if (!callback_.allows(last_)) throw cancelled{};
            next_call_ = clock::now() + interval;
        } catch (...) {
            stop_ = std::current_exception();
            next_call_ = clock::time_point{};
            throw;
        }
    }

    progress_callback callback_;
    std::mutex guard_;
    progress_report last_;
    std::exception_ptr stop_;
    std::atomic<clock::time_point> next_call_{};
};

}  // namespace buffered_contours::detail

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE workers::workers(executor run, progress_callback progress) : run_{std::move(run)} {
    if (progress) monitor_ = std::make_shared<detail::progress_monitor>(std::move(progress));
}

BUFFERED_CONTOURS_INLINE void workers::begin(std::string_view task) const { report({task}); }

BUFFERED_CONTOURS_INLINE void workers::report(const progress_report& reached) const {
    if (monitor_ && !is_nested_) monitor_->set(reached);
}

BUFFERED_CONTOURS_INLINE void workers::poll() const {
    if (monitor_) monitor_->poll();
}

BUFFERED_CONTOURS_INLINE workers workers::nested() const {
    workers inner;
    inner.monitor_ = monitor_;
    inner.is_nested_ = true;
    return inner;
}

BUFFERED_CONTOURS_INLINE void workers::for_each(std::size_t count, const std::function<void(std::size_t)>& task) const {
    if (!run_ || count < 2) {
        for (std::size_t index = 0; index < count; ++index) {
            poll();
            task(index);
        }
        return;
    }
    std::vector<std::exception_ptr> errors(count);
    run_(count, [&](std::size_t index) {
        try {
            poll();
            task(index);
        } catch (...) {
            errors[index] = std::current_exception();
        }
    });
    for (const std::exception_ptr& error : errors) {
        if (error) std::rethrow_exception(error);
    }
}

BUFFERED_CONTOURS_INLINE void workers::for_each_step(std::string_view name, std::size_t count,
                                                     const std::function<void(std::size_t)>& task) const {
    if (!monitor_ || is_nested_ || count == 0) return for_each(count, task);
    monitor_->set({name, 0, count});
    std::size_t done = 0;
    for_each(count, [&](std::size_t index) {
        task(index);
        monitor_->advance(name, done, count);
    });
}

BUFFERED_CONTOURS_INLINE executor thread_executor(unsigned threads) {
    const std::size_t limit = threads > 0 ? threads : std::max(1U, std::thread::hardware_concurrency());
    return [limit](std::size_t count, const std::function<void(std::size_t)>& task) {
        std::atomic<std::size_t> next{0};
        const auto work = [&] {
            for (std::size_t index = next++; index < count; index = next++) task(index);
        };
        // Not std::jthread, which libc++ 19 lacks.
        std::vector<std::thread> helpers(std::max<std::size_t>(std::min(limit, count), 1) - 1);
        for (std::thread& each : helpers) {
            try {
                each = std::thread{work};
            } catch (const std::exception&) {
                break;  // The system has no more threads to give, and those that have started do all the work.
            }
        }
        work();
        for (std::thread& each : helpers) {
            if (each.joinable()) each.join();
        }
    };
}

}  // namespace buffered_contours
