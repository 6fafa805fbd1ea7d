#pragma once

#include <filesystem>
#include <string>
#include <vector>

// All that differs between POSIX and Windows.
namespace bcontour {

/// The tool keeps all text in UTF-8, which a path on Windows does not assume.
inline std::filesystem::path path_of(const std::string& name) { return std::u8string{name.begin(), name.end()}; }

inline std::string text_of(const std::filesystem::path& path) {
    const std::u8string name = path.u8string();
    return {name.begin(), name.end()};
}

/// The program's name and its arguments, in UTF-8. On Windows it also makes standard input and output binary.
std::vector<std::string> start_up(int count, char** words);

bool errors_go_to_terminal();
bool output_goes_to_terminal();

/// While this lives, its file is removed if Ctrl-C, a closed pipe or a request to end stops the program.
class removed_on_signal {
public:
    explicit removed_on_signal(const std::filesystem::path& path);
    removed_on_signal(const removed_on_signal&) = delete;
    removed_on_signal(removed_on_signal&&) = delete;
    removed_on_signal& operator=(const removed_on_signal&) = delete;
    removed_on_signal& operator=(removed_on_signal&&) = delete;
    ~removed_on_signal();

private:
    std::size_t slot_ = 0;
};

/// From here on those signals wait, so that either all files are put in place or none.
void defer_signals();

/// Ends the program if one has come since.
void resume_signals();

}  // namespace bcontour
