#include "output_files.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <iostream>
#include <map>
#include <random>
#include <system_error>

#include "system.hpp"

namespace bcontour {
namespace {

namespace fs = std::filesystem;

/// Such as /dev/fd/2. It is the shell's open file, which may be a log that is being added to.
bool names_a_descriptor(const fs::path& path) {
    return path.parent_path().filename() == "fd" &&
           (path.parent_path() == "/dev/fd" || path.generic_string().starts_with("/proc/"));
}

/// Through links, so that a link stays a link even if nothing is there yet. It stops at a descriptor.
fs::path destination_of(const std::string& path) {
    // As many as Linux follows.
    constexpr int most_links = 40;
    fs::path found = fs::absolute(path_of(path));
    for (int links = 0; links <= most_links; ++links) {
        std::error_code fault;
        const fs::path folder = fs::weakly_canonical(found.parent_path(), fault);
        if (!fault) found = folder / found.filename();
        if (names_a_descriptor(found) || !fs::is_symlink(found, fault)) return found;
        found = found.parent_path() / fs::read_symlink(found);
    }
    throw usage_error{path + ": its symbolic links run in a circle"};
}

bool is_descriptor(const std::string& path, const char* number) {
    return names_a_descriptor(destination_of(path)) && destination_of(path).filename() == number;
}

bool is_standard_output(const std::string& path) {
    return path == "-" || path == "/dev/stdout" || is_descriptor(path, "1");
}

bool is_device(const std::string& path) {
    std::error_code unknown;
    return is_standard_output(path) || names_a_descriptor(destination_of(path)) || fs::is_other(path_of(path), unknown);
}

/// Under any name: the shell may have opened a file as standard input or output.
void refuse_if_input(const std::string& flag, const std::string& path, const arguments& given) {
    for (const auto& [reader, input] : given.files(true)) {
        std::error_code unknown;
        const fs::path source = path_of(input == "-" ? "/dev/stdin" : input);
        if (fs::is_regular_file(source, unknown) &&
            fs::equivalent(source, path_of(path == "-" ? "/dev/stdout" : path), unknown))
            throw usage_error{fmt::format("{} is \"{}\", but must differ from {}", flag, path, reader)};
    }
}

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace

output_files::output_files(const arguments& given) {
    std::map<fs::path, std::string> taken;
    for (const auto& [flag, path] : given.files(true)) {
        if (path != "-") taken.emplace(destination_of(path), flag);
    }
    for (const auto& [flag, path] : given.files(false)) {
        if (path.empty() || path == "/dev/null") continue;
        const auto [other, is_new] = taken.emplace(is_standard_output(path) ? "-" : destination_of(path), flag);
        if (!is_new) throw usage_error{fmt::format("{} is \"{}\", but must differ from {}", flag, path, other->second)};
        std::error_code unknown;
        refuse_if_input(flag, path, given);
        if (fs::is_directory(path_of(path), unknown))
            throw usage_error{fmt::format("{} is \"{}\", but must be a file and not a folder", flag, path)};
        if (is_device(path)) continue;
        // A trial now saves finding out after the work is done.
        const bool is_protected = fs::exists(path_of(path), unknown) && !std::ofstream{path_of(path), std::ios::app};
        if (is_protected || !draft{path, false}.stream())
            throw usage_error{
                fmt::format("{} is \"{}\", which cannot be written: {}", flag, path, last_system_error())};
    }
}

std::ostream& output_files::open(const std::string& path, bool streamed) {
    return drafts_.emplace_back(path, streamed).stream();
}

void output_files::commit() {
    for (draft& each : drafts_) each.finish();
    defer_signals();
    for (draft& each : drafts_) each.publish();
    resume_signals();
}

output_files::draft::draft(std::string path, bool streamed) : path_{std::move(path)} {
    if (is_standard_output(path_)) {
        sink_ = &std::cout;
    } else if (is_descriptor(path_, "2")) {
        sink_ = &std::cerr;
    } else if (is_device(path_)) {
        file_.open(path_of(path_), std::ios::binary | std::ios::app);
    } else {
        temporary_ = destination_of(path_).parent_path() / fmt::format(".bcontour-{:08x}.part", std::random_device{}());
        guard_.emplace(temporary_);
        file_.open(temporary_, std::ios::binary);
    }
    stream_ = temporary_.empty() && !streamed ? &held_ : sink_;
}

output_files::draft::~draft() {
    const int reason = errno;
    file_.close();
    std::error_code gone;
    if (!temporary_.empty()) fs::remove(temporary_, gone);
    errno = reason;
}

void output_files::draft::finish() {
    *sink_ << held_.view() << std::flush;
    if (file_.is_open()) file_.close();
    if (!*sink_)
        throw std::runtime_error{fmt::format("{}: could not be written to its end: {}", path_, last_system_error())};
}

void output_files::draft::publish() {
    if (temporary_.empty()) return;
    const fs::path destination = destination_of(path_);
    if (fs::exists(destination)) fs::permissions(temporary_, fs::status(destination).permissions());
    fs::rename(temporary_, destination);
}

}  // namespace bcontour
