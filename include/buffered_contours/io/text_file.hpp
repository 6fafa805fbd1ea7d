#pragma once

#include <buffered_contours/detail/text.hpp>
#include <buffered_contours/detail/toolkit.hpp>

#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <istream>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

/// A file that cannot be read as it stands. The message starts with its name and, where there is one, the line.
class input_error : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// A file that one of the reader's options would make readable.
class unsettled_input : public input_error {
public:
    enum class option : std::uint8_t { columns, decimal, date_order, ignore_times, contour, at, weights };

    unsettled_input(const std::string& message, option remedy) : input_error{message}, remedy_{remedy} {}
    [[nodiscard]] option remedy() const { return remedy_; }

private:
    option remedy_;
};

/// The end of an error message about an unknown word: `; did you mean "buffered"?`, with the nearest known word. Empty
/// if none has anything in common with it.
std::string did_you_mean(std::string_view word, const std::vector<std::string>& known);

/// What an unknown word should have been: `one of classical, buffered; did you mean "buffered"?`.
std::string one_of_text(std::string_view word, const std::vector<std::string>& known);

/// UTF-8 with "\n" line ends and no byte-order mark.
struct decoded_text {
    std::string name{};
    std::string text{};
    /// Some bytes were not UTF-8, and each stands as the replacement character, U+FFFD.
    bool has_unread_letters = false;
};

namespace detail {

/// In UTF-8. On Windows, path::string() fails for letters beyond the system's code page.
std::string name_of_path(const std::filesystem::path& path);

/// The last part of such a name.
std::string file_name_in(const std::string& name);

inline constexpr std::string_view unread_letter = "\xEF\xBF\xBD";

bool is_ascii(std::string_view bytes);

/// Classic, or HDF5.
bool starts_as_netcdf(std::string_view bytes);

}  // namespace detail

/// Takes UTF-8, or UTF-16 or UTF-32 with a byte-order mark, and any line ends. Of an older encoding, such as
/// Windows-1252, it reads all but the letters beyond ASCII. Throws input_error if the bytes are not text.
decoded_text decode_text(std::string bytes, std::string name);

/// Fills the start of the buffer and returns how many bytes it wrote: zero at the end. It may unpack a file as it goes.
using byte_source = std::function<std::size_t(std::span<char> buffer)>;

/// A century of ten-minute rows with twenty columns is about half of this.
inline constexpr std::size_t largest_text_bytes = std::size_t{1} << 30U;

/// Throws input_error as soon as it has met more than `most_bytes`, or a line of more than 1 MiB.
decoded_text read_text(const byte_source& source, std::string name, std::size_t expected_size = 0,
                       std::size_t most_bytes = largest_text_bytes);

decoded_text read_text(std::istream& stream, const std::string& name, std::size_t expected_size = 0,
                       std::size_t most_bytes = largest_text_bytes);

decoded_text read_text(const std::filesystem::path& path, std::size_t most_bytes = largest_text_bytes);

}  // namespace buffered_contours
