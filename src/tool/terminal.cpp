#include "terminal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

namespace bcontour {
namespace {

/// Standard error, on which a message must first wipe out the line of progress.
class error_stream {
public:
    static error_stream& get() {
        static error_stream stream;
        return stream;
    }

    /// What has no line end is wiped out by whatever comes next.
    void show(const std::string& words) {
        const std::lock_guard lock{guard_};
        if (open_width_ > 0) std::cerr << '\r' + std::string(open_width_, ' ') + '\r';
        std::cerr << words << std::flush;
        open_width_ = words.ends_with('\n') ? 0 : words.size();
    }

private:
    std::mutex guard_;
    std::size_t open_width_ = 0;
};

}  // namespace

std::string printable(std::string_view words) {
    std::string shown{words};
    const auto is_control = [](unsigned char each) {
        return (each < ' ' && each != '\n' && each != '\t') || each == 0x7F;
    };
    std::ranges::replace_if(shown, is_control, '?');
    return shown;
}

void print_message(std::string_view kind, std::string_view message) {
    error_stream::get().show(fmt::format("bcontour: {}: {}\n", kind, printable(message)));
}

progress_line::progress_line() : drawer_{[this] { keep_drawing(); }} {}

progress_line::~progress_line() {
    {
        const std::lock_guard lock{guard_};
        has_ended_ = true;
    }
    ended_.notify_one();
    drawer_.join();
    error_stream::get().show("");
}

void progress_line::set(const buffered_contours::progress_report& report) {
    if (report.task.empty()) return;
    const std::lock_guard lock{guard_};
    task_ = report.task;
    done_ = report.done;
    total_ = report.total;
}

void progress_line::keep_drawing() {
    using namespace std::chrono;
    const auto start = steady_clock::now();
    std::unique_lock lock{guard_};
    for (milliseconds wait{1000}; !ended_.wait_for(lock, wait, [this] { return has_ended_; });
         wait = milliseconds{200}) {
        constexpr std::size_t width = 24;
        const std::string bar = total_ == 0 ? ""
                                            : fmt::format(" [{:<{}}] {}/{}", std::string(width * done_ / total_, '#'),
                                                          width, done_, total_);
        error_stream::get().show(
            fmt::format("{} s: {}{}", duration_cast<seconds>(steady_clock::now() - start).count(), task_, bar));
    }
}

}  // namespace bcontour
