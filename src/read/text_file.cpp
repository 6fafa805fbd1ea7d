#include <buffered_contours/detail/words.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <utf8.h>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <istream>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace buffered_contours {
namespace detail {

constexpr std::size_t longest_line_bytes = std::size_t{1} << 20U;

void check_size(std::uintmax_t bytes, std::size_t most, const std::string& name) {
    if (bytes > most)
        throw input_error{
            text(name, ": the file is larger than the limit of ",
                 most == largest_text_bytes ? "1 GiB" : text(static_cast<double>(most) / 0x1p20, " MiB"))};
}

std::string name_of_path(const std::filesystem::path& path) {
    const std::u8string name = path.u8string();
    return {name.begin(), name.end()};
}

std::string file_name_in(const std::string& name) {
    constexpr bool has_backslashes = std::filesystem::path::preferred_separator == '\\';
    return name.substr(name.find_last_of(has_backslashes ? "/\\" : "/") + 1);
}

bool is_ascii(std::string_view bytes) {
    std::uint64_t bits = 0;
    for (std::uint64_t word = 0; bytes.size() >= sizeof word; bytes.remove_prefix(sizeof word)) {
        std::memcpy(&word, bytes.data(), sizeof word);
        bits |= word;
    }
    for (const char each : bytes) bits |= static_cast<unsigned char>(each);
    return (bits & 0x8080808080808080U) == 0;
}

bool starts_as_netcdf(std::string_view bytes) {
    return bytes.starts_with("CDF\x01") || bytes.starts_with("CDF\x02") || bytes.starts_with("CDF\x05") ||
           bytes.starts_with("\x89HDF");
}

void refuse_known_binaries(std::string_view bytes, const std::string& name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 7> signatures{{
        {"\x1F\x8B", "compressed with gzip; unpack it first"},
        {"PK\x03\x04", "a zip archive or a workbook; save the table as CSV"},
        {"\xD0\xCF\x11\xE0", "a workbook; save the table as CSV"},
        {"GRIB", "GRIB; download it as NetCDF, or convert it"},
        {"MATLAB ",
         "MATLAB's; in MATLAB, put the variables in a table and save that with writetable(table, 'record.csv')"},
        {"DHI_DFS", "MIKE's; export the series as text from MIKE Zero, or save it as CSV with mikeio"},
        {"PAR1", "Parquet; save the table as CSV"},
    }};
    if (starts_as_netcdf(bytes))
        throw input_error{
            name +
            ": the file is NetCDF, which is read by read_netcdf or bcontour from a file that is not packed or piped"};
    for (const auto& [signature, advice] : signatures) {
        // A text may start with the same letters.
        const bool is_word = signature == "GRIB" || signature == "PAR1" || signature == "MATLAB ";
        if (bytes.starts_with(signature) && (!is_word || bytes.find('\0') != std::string_view::npos))
            throw input_error{text(name, ": the file is ", advice)};
    }
}

/// The units of a text that starts with a byte-order mark.
template <std::integral Unit>
std::basic_string<Unit> units_of(std::string_view bytes) {
    if (bytes.size() % sizeof(Unit) != 0) throw utf8::not_enough_room{};
    std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
    const bool is_little_endian = bytes[0] == '\xFF';
    for (std::size_t k = 0; k < bytes.size(); ++k) {
        const std::size_t place = is_little_endian ? k % sizeof(Unit) : sizeof(Unit) - 1 - k % sizeof(Unit);
        units[k / sizeof(Unit)] |=
            static_cast<Unit>(std::uint32_t{static_cast<unsigned char>(bytes[k])} << (8 * place));
    }
    return units;
}

/// In the encoding that the file's byte-order mark declares, and UTF-8 without one.
std::string as_utf8(std::string bytes) {
    using namespace std::string_view_literals;
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv))
        return utf8::utf32to8(units_of<char32_t>(bytes));
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"))
        return utf8::utf16to8(units_of<char16_t>(bytes));
    return is_ascii(bytes) ? std::move(bytes) : utf8::replace_invalid(bytes);
}

void unify_line_ends(std::string& bytes) {
    std::size_t size = std::min(bytes.find('\r'), bytes.size());
    for (std::size_t at = size; at < bytes.size();) {
        if (bytes[at + 1] != '\n') bytes[size++] = '\n';
        const std::size_t next = std::min(bytes.find('\r', ++at), bytes.size());
        std::memmove(&bytes[size], &bytes[at], next - at);
        size += next - at;
        at = next;
    }
    bytes.resize(size);
}

}  // namespace detail

decoded_text decode_text(std::string bytes, std::string name) {
    detail::refuse_known_binaries(bytes, name);
    try {
        bytes = detail::as_utf8(std::move(bytes));
    } catch (const utf8::exception&) {
        throw input_error{name + ": the file starts as UTF-16 or UTF-32 text, but is damaged or cut short"};
    }
    if (bytes.find('\0') != std::string::npos)
        throw input_error{name +
                          ": the file is not text, or is damaged: it holds a zero byte; if it is UTF-16 with no "
                          "byte-order mark, save it as UTF-8"};
    constexpr std::string_view mark = "\xEF\xBB\xBF";
    if (bytes.starts_with(mark)) bytes.erase(0, mark.size());
    // Files that were joined each bring their own.
    if (bytes.find(mark) != std::string::npos) bytes = detail::replaced(bytes, mark, "");
    const bool has_unread_letters = bytes.find(detail::unread_letter) != std::string::npos;
    // DOS ended its files with control-Z.
    if (bytes.ends_with('\x1A')) bytes.pop_back();
    detail::unify_line_ends(bytes);
    return {std::move(name), std::move(bytes), has_unread_letters};
}

decoded_text read_text(const byte_source& source, std::string name, std::size_t expected_size, std::size_t most_bytes) {
    std::string bytes;
    bytes.reserve(expected_size);
    std::string buffer(65536, 0);
    std::size_t open_line = 0;
    for (std::size_t count = source(buffer); count > 0; count = source(buffer)) {
        const std::string_view piece{buffer.data(), count};
        if (bytes.empty()) detail::refuse_known_binaries(piece, name);
        const std::size_t first_end = piece.find_first_of("\r\n");
        open_line += std::min(first_end, count);
        if (open_line > detail::longest_line_bytes)
            throw input_error{name + ": a line is longer than the limit of 1 MiB, so this is not a table"};
        if (first_end != std::string_view::npos) open_line = count - 1 - piece.find_last_of("\r\n");
        detail::check_size(bytes.size() + count, most_bytes, name);
        bytes += piece;
    }
    return decode_text(std::move(bytes), std::move(name));
}

decoded_text read_text(std::istream& stream, const std::string& name, std::size_t expected_size,
                       std::size_t most_bytes) {
    const auto source = [&](std::span<char> buffer) {
        stream.read(buffer.data(), std::ssize(buffer));
        if (stream.bad()) throw input_error{name + ": the file could not be read to its end"};
        return static_cast<std::size_t>(stream.gcount());
    };
    return read_text(source, name, expected_size, most_bytes);
}

decoded_text read_text(const std::filesystem::path& path, std::size_t most_bytes) {
    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown))
        throw input_error{detail::name_of_path(path) + ": this is a folder, not a file"};
    std::ifstream stream{path, std::ios::binary};
    if (!stream)
        throw input_error{detail::name_of_path(path) +
                          ": cannot open the file: " + std::generic_category().message(errno)};
    const std::uintmax_t size = std::filesystem::is_regular_file(path, unknown) ? file_size(path) : 0;
    detail::check_size(size, most_bytes, detail::name_of_path(path));
    return read_text(stream, detail::name_of_path(path), size, most_bytes);
}

}  // namespace buffered_contours
