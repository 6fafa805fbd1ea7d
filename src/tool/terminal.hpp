#pragma once

#include <buffered_contours/core/executor.hpp>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace bcontour {

/// Without the control characters that a file's text could bring to a terminal.
std::string printable(std::string_view words);

/// On standard error.
void print_message(std::string_view kind, std::string_view message);

/// A line on standard error that shows what is being done, from the first second on. It has a thread of its own, so
/// that it moves even while the library has nothing to report. It clears itself at the end.
class progress_line {
public:
    progress_line();
    progress_line(const progress_line&) = delete;
    progress_line(progress_line&&) = delete;
    progress_line& operator=(const progress_line&) = delete;
    progress_line& operator=(progress_line&&) = delete;
    ~progress_line();

    void set(const buffered_contours::progress_report& report);

private:
    void keep_drawing();

    std::mutex guard_;
    std::condition_variable ended_;
    bool has_ended_ = false;
    std::string task_ = "reading";
    std::size_t done_ = 0;
    std::size_t total_ = 0;
    std::thread drawer_;
};

}  // namespace bcontour
