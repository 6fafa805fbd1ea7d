#include "system.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <list>
#include <stdexcept>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace bcontour {
namespace {

using path_letter = std::filesystem::path::value_type;

// A signal handler may touch nothing but these. There is a slot for each output flag, and more.
std::array<std::atomic<const path_letter*>, 32> doomed_files{};
std::atomic<bool> are_signals_deferred{false};
std::atomic<int> waiting_signal{0};

extern "C" void end_by_signal(int number) {
    if (are_signals_deferred) {
        waiting_signal = number;
        return;
    }
    for (const auto& each : doomed_files) {
        const path_letter* const name = each.load();
        if (name == nullptr) continue;
#ifdef _WIN32
        _wunlink(name);
#else
        unlink(name);
#endif
    }
    // By the signal itself, so that a shell's loop stops too.
    std::signal(number, SIG_DFL);
    std::raise(number);
}

void catch_signal(int number) {
    if (std::signal(number, end_by_signal) == SIG_IGN) std::signal(number, SIG_IGN);
}

#ifdef __GLIBC__
/// A third of a short run is otherwise spent in the kernel, on pages that are mapped, freed and mapped again.
void keep_freed_memory() {
    constexpr int largest_from_heap = 32 << 20;
    constexpr int first_heap = 24 << 20;
    // NOLINTBEGIN(concurrency-mt-unsafe): there is one thread as yet
    mallopt(M_MMAP_THRESHOLD, largest_from_heap);
    mallopt(M_TRIM_THRESHOLD, 2 * largest_from_heap);
    void* const heap = valloc(first_heap);
    // NOLINTEND(concurrency-mt-unsafe)
    madvise(heap, first_heap, MADV_HUGEPAGE);
    free(heap);  // NOLINT(cppcoreguidelines-no-malloc)
}
#endif

}  // namespace

#ifdef _WIN32

std::vector<std::string> start_up(int count, char** /*words*/) {
    for (const int each : {SIGINT, SIGTERM, SIGBREAK}) catch_signal(each);
    for (std::FILE* const each : {stdin, stdout}) _setmode(_fileno(each), _O_BINARY);
    wchar_t** const wide = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> all;
    for (int k = 0; wide != nullptr && k < count; ++k) all.push_back(text_of(wide[k]));
    LocalFree(wide);
    return all;
}

bool errors_go_to_terminal() { return _isatty(_fileno(stderr)) != 0; }
bool output_goes_to_terminal() { return _isatty(_fileno(stdout)) != 0; }

#else

std::vector<std::string> start_up(int count, char** words) {
    for (const int each : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXFSZ}) catch_signal(each);
#ifdef __GLIBC__
    keep_freed_memory();
#endif
    return {words, words + count};
}

bool errors_go_to_terminal() { return isatty(STDERR_FILENO) != 0; }
bool output_goes_to_terminal() { return isatty(STDOUT_FILENO) != 0; }

#endif

removed_on_signal::removed_on_signal(const std::filesystem::path& path) {
    while (doomed_files.at(slot_) != nullptr) ++slot_;
    // Never freed, since a handler on another thread may still be reading it.
    static auto* const names = new std::list<std::filesystem::path>;
    doomed_files.at(slot_) = names->emplace_back(path).c_str();
}

removed_on_signal::~removed_on_signal() { doomed_files[slot_] = nullptr; }

void defer_signals() { are_signals_deferred = true; }

void resume_signals() {
    are_signals_deferred = false;
    if (const int number = waiting_signal; number != 0) end_by_signal(number);
}

}  // namespace bcontour
