#include <buffered_contours/formats/formula.hpp>
#include <buffered_contours/formats/model_file.hpp>
#include <buffered_contours/io/text_file.hpp>

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <fstream>
#include <iostream>
#include <istream>
#include <iterator>
#include <new>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "commands.hpp"
#include "terminal.hpp"

#ifdef BUFFERED_CONTOURS_COMPILED_NETCDF
#include <buffered_contours/formats/netcdf.hpp>
#endif

namespace bcontour {

/// The bytes of a stream, unpacked if they are gzipped. zlib's own reader drops whatever follows a member in silence.
class unpacker {
public:
    /// The stream must outlive it.
    unpacker(std::istream& stream, std::string name);
    unpacker(const unpacker&) = delete;
    unpacker(unpacker&&) = delete;
    unpacker& operator=(const unpacker&) = delete;
    unpacker& operator=(unpacker&&) = delete;
    ~unpacker();

    /// As bc::byte_source. Throws bc::input_error if the data are damaged.
    std::size_t read(std::span<char> buffer);

private:
    /// Whether any input is left.
    bool refill();

    std::istream* stream_;
    std::string name_;
    std::vector<char> input_ = std::vector<char>(65536);
    z_stream state_{};
    bool is_packed_ = false;
    bool is_between_members_ = false;
};

using bc::input_error;

unpacker::unpacker(std::istream& stream, std::string name) : stream_{&stream}, name_{std::move(name)} {
    is_packed_ = refill() && state_.avail_in > 1 && state_.next_in[0] == 0x1F && state_.next_in[1] == 0x8B;
    // 16 asks for gzip's header.
    if (inflateInit2(&state_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc{};
}

unpacker::~unpacker() { inflateEnd(&state_); }

bool unpacker::refill() {
    if (state_.avail_in > 0) return true;
    stream_->read(input_.data(), std::ssize(input_));
    if (stream_->bad()) throw input_error{name_ + ": the file could not be read to its end"};
    state_.next_in = reinterpret_cast<Bytef*>(input_.data());
    state_.avail_in = static_cast<uInt>(stream_->gcount());
    return state_.avail_in > 0;
}

std::size_t unpacker::read(std::span<char> buffer) {
    const auto take = [&](uInt count) {
        state_.avail_in -= count;
        return std::exchange(state_.next_in, state_.next_in + count);
    };
    if (!is_packed_) {
        const uInt count = refill() ? std::min(state_.avail_in, static_cast<uInt>(buffer.size())) : 0;
        std::copy_n(take(count), count, reinterpret_cast<Bytef*>(buffer.data()));
        return count;
    }
    state_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    state_.avail_out = static_cast<uInt>(buffer.size());
    while (state_.avail_out > 0) {
        const bool has_input = refill();
        if (is_between_members_) {
            if (!has_input) break;
            // A tape pads its last block with zeros.
            if (state_.next_in[0] == 0) {
                take(1);
                continue;
            }
            if (state_.next_in[0] != 0x1F)
                throw input_error{name_ +
                                  ": the gzipped file is damaged: data follow its first member, and are not gzipped"};
            inflateReset(&state_);
        }
        const int status = inflate(&state_, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            throw input_error{name_ + ": the gzipped file is damaged or cut short"};
        is_between_members_ = status == Z_STREAM_END;
    }
    return buffer.size() - state_.avail_out;
}

namespace {

// A pipe cannot be looked at first.
bool may_be_packed(const std::filesystem::path& path) {
    std::error_code unknown;
    if (path == "-" || std::filesystem::is_other(path, unknown)) return true;
    std::ifstream file{path, std::ios::binary};
    return std::filesystem::is_regular_file(path, unknown) && file.get() == 0x1F && file.get() == 0x8B;
}

}  // namespace

bc::decoded_text read_input(const std::string& path, std::size_t most_bytes) {
    if (!may_be_packed(path_of(path))) return bc::read_text(path_of(path), most_bytes);
    const std::string name = path == "-" ? "standard input" : path;
    std::ifstream file;
    if (path != "-") file.open(path_of(path), std::ios::binary);
    if (!file) throw bc::input_error{name + ": cannot open the file: " + std::generic_category().message(errno)};
    unpacker source{path == "-" ? std::cin : file, name};
    return bc::read_text([&](std::span<char> buffer) { return source.read(buffer); }, name, 0, most_bytes);
}

namespace {

bc::record_source source_of(const std::string& path) {
    std::error_code unknown;
    if (path.find("://") != std::string::npos && !std::filesystem::exists(path_of(path), unknown))
        throw bc::input_error{path + ": only local files are read, and never a URL; download it first"};
#ifdef BUFFERED_CONTOURS_COMPILED_NETCDF
    if (path != "-" && bc::is_netcdf(path_of(path))) return bc::netcdf_file(path_of(path));
#endif
    return bc::record_source{read_input(path)};
}

}  // namespace

bc::record read_data(const arguments& given) {
    bc::record_options options = record_options_of(given);
    try {
        if (given.has("where")) options.where = bc::condition_from(given.word("where"));
    } catch (const std::invalid_argument& error) {
        throw usage_error{fmt::format("--where is \"{}\": {}", given.word("where"), error.what())};
    }
    std::vector<bc::record_source> files;
    std::ranges::transform(given.words("data"), std::back_inserter(files), source_of);
    bc::record source = bc::read_record(files, options);
    if (given.has("state_hours")) source.state_hours = given.number("state_hours");
    // At once, since the choice may be why the work then fails.
    for (const bc::diagnostic& each : source.diagnostics) {
        if (each.code == bc::codes::columns_chosen) print_message("note", each.message + "; --columns chooses others");
    }
    return source;
}

bc::joint_model read_given_model(const arguments& given) {
    const bc::joint_model model = bc::read_model(read_input(given.word("model"), bc::largest_model_bytes));
    const std::optional<double> hours = given.number("state_hours");
    return hours ? model.with_state_hours(*hours) : model;
}

}  // namespace bcontour
