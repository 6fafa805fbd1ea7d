#pragma once

#include <filesystem>
#include <fstream>
#include <list>
#include <ostream>
#include <sstream>
#include <string>

#include "arguments.hpp"
#include "system.hpp"

namespace bcontour {

/// The files of one run. Each is written beside its destination and moved there once all are complete, so a failure
/// or an interruption leaves what was there before.
class output_files {
public:
    /// Throws usage_error at once if a destination cannot be written, is an input, or is named twice.
    explicit output_files(const arguments& given);
    output_files(const output_files&) = delete;
    output_files(output_files&&) = delete;
    output_files& operator=(const output_files&) = delete;
    output_files& operator=(output_files&&) = delete;
    ~output_files() = default;

    /// For a path among the arguments. What goes to standard output or a device is held back too, unless `streamed`.
    std::ostream& open(const std::string& path, bool streamed = false);

    void commit();

private:
    class draft {
    public:
        draft(std::string path, bool streamed);
        draft(const draft&) = delete;
        draft(draft&&) = delete;
        draft& operator=(const draft&) = delete;
        draft& operator=(draft&&) = delete;
        ~draft();

        std::ostream& stream() { return *stream_; }
        void finish();
        void publish();

    private:
        std::string path_;
        std::filesystem::path temporary_;
        std::optional<removed_on_signal> guard_;
        std::ofstream file_;
        std::ostringstream held_;
        std::ostream* sink_ = &file_;
        std::ostream* stream_ = &file_;
    };

    std::list<draft> drafts_;
};

}  // namespace bcontour
