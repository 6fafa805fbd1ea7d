#include <buffered_contours/core/detail/checks.hpp>
#include <buffered_contours/formats/netcdf.hpp>
#include <buffered_contours/io/memory_sources.hpp>

#include <dlfcn.h>
#include <netcdf.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

// netCDF-C brings some forty libraries with it, which take longer to load than a contour takes to find. A program that
// seldom needs them, as bcontour, defines BUFFERED_CONTOURS_NETCDF_NAMES as the names under which to look for the
// library, and then loads it at the first call.
#ifdef BUFFERED_CONTOURS_NETCDF_NAMES

namespace buffered_contours::detail {

void* netcdf_symbol(const char* name) {
    static void* const library = []() -> void* {
        for (const char* const each : {BUFFERED_CONTOURS_NETCDF_NAMES}) {
            if (void* const found = dlopen(each, RTLD_LAZY)) return found;
        }
        return nullptr;
    }();
    void* const symbol = library == nullptr ? nullptr : dlsym(library, name);
    if (symbol == nullptr)
        throw std::runtime_error{"NetCDF cannot be read, since the library netCDF-C is not installed"};
    return symbol;
}

}  // namespace buffered_contours::detail

#define BUFFERED_CONTOURS_NC(name) \
    reinterpret_cast<decltype(&nc_##name)>(::buffered_contours::detail::netcdf_symbol("nc_" #name))
#else
#define BUFFERED_CONTOURS_NC(name) nc_##name
#endif

// What netCDF-C gives, with no conventions applied.
namespace buffered_contours::detail {

/// An open file's root group. netCDF-C is not safe for threads, so each call holds one lock.
class open_netcdf {
public:
    /// Throws input_error unless it is a whole NetCDF file.
    explicit open_netcdf(const std::filesystem::path& path) : name_{name_of_path(path)} {
        std::error_code fault;
        // netCDF-C would fetch whatever looks like a URL. The canonical path of a file does not.
        const std::filesystem::path local = std::filesystem::canonical(path, fault);
        if (fault || !std::filesystem::is_regular_file(local, fault))
            throw input_error{name_ + ": there is no such local file"};
        const std::scoped_lock held{lock()};
        check(BUFFERED_CONTOURS_NC(open)(name_of_path(local).c_str(), NC_NOWRITE, &id_));
        try {
            describe(std::filesystem::file_size(local));
        } catch (...) {
            BUFFERED_CONTOURS_NC(close)(id_);
            throw;
        }
    }
    open_netcdf(const open_netcdf&) = delete;
    open_netcdf(open_netcdf&&) = delete;
    open_netcdf& operator=(const open_netcdf&) = delete;
    open_netcdf& operator=(open_netcdf&&) = delete;

    ~open_netcdf() {
        const std::scoped_lock held{lock()};
        close_(id_);
    }

    /// The result keeps the file open.
    static dataset open(const std::filesystem::path& path) {
        const auto file = std::make_shared<const open_netcdf>(path);
        return {file->name_, file->dimensions_, file->variables_, std::bind_front(&open_netcdf::block, file)};
    }

private:
    using name_buffer = std::array<char, NC_MAX_NAME + 1>;

    [[nodiscard]] std::vector<double> block(const dataset_variable& variable, std::span<const std::size_t> start,
                                            std::span<const std::size_t> count) const {
        std::size_t size = 1;
        for (const std::size_t each : count) size *= each;
        std::vector<double> values(size);
        const std::scoped_lock held{lock()};
        if (size > 0)
            check(BUFFERED_CONTOURS_NC(get_vara_double)(id_, variable.id, start.data(), count.data(), values.data()));
        return values;
    }

    static stored_type type_of(nc_type type) {
        switch (type) {
            case NC_BYTE: return stored_type::int8;
            case NC_UBYTE: return stored_type::uint8;
            case NC_SHORT: return stored_type::int16;
            case NC_USHORT: return stored_type::uint16;
            case NC_INT: return stored_type::int32;
            case NC_UINT: return stored_type::uint32;
            case NC_INT64: return stored_type::int64;
            case NC_UINT64: return stored_type::uint64;
            case NC_FLOAT: return stored_type::float32;
            case NC_DOUBLE: return stored_type::float64;
            default: return stored_type::other;
        }
    }

    static std::mutex& lock() {
        static std::mutex only;
        return only;
    }

    void check(int status) const {
        if (status != NC_NOERR)
            throw input_error{text(name_, ": the NetCDF file is damaged or cut short, or cannot be read: ",
                                   BUFFERED_CONTOURS_NC(strerror)(status))};
    }

    static double padded(double bytes) { return 4 * std::ceil(bytes / 4); }

    [[nodiscard]] double type_size(nc_type type) const {
        std::size_t size = 0;
        check(BUFFERED_CONTOURS_NC(inq_type)(id_, type, nullptr, &size));
        return static_cast<double>(size);
    }

    void read_attributes(dataset_variable& variable, int count) {
        // Longer ones are histories and licences.
        constexpr std::size_t longest = 100'000;
        for (int k = 0; k < count; ++k) {
            name_buffer key{};
            dataset_attribute found;
            nc_type type = NC_NAT;
            std::size_t length = 0;
            check(BUFFERED_CONTOURS_NC(inq_attname)(id_, variable.id, k, key.data()));
            check(BUFFERED_CONTOURS_NC(inq_att)(id_, variable.id, key.data(), &type, &length));
            found.type = type_of(type);
            if (type > NC_STRING) continue;
            classic_bytes_ += 12 + padded(static_cast<double>(std::string_view{key.data()}.size())) +
                              padded(static_cast<double>(length) * type_size(type));
            if (length == 0 || length > longest) continue;
            if (type == NC_CHAR) {
                found.words.resize(length);
                check(BUFFERED_CONTOURS_NC(get_att_text)(id_, variable.id, key.data(), found.words.data()));
                found.words.resize(std::min(found.words.find('\0'), length));
            } else if (type == NC_STRING) {
                std::vector<char*> strings(length);
                check(BUFFERED_CONTOURS_NC(get_att_string)(id_, variable.id, key.data(), strings.data()));
                for (const char* const each : strings)
                    found.words += text(found.words.empty() ? "" : " ", each != nullptr ? each : "");
                BUFFERED_CONTOURS_NC(free_string)(length, strings.data());
            } else {
                found.numbers.resize(length);
                check(BUFFERED_CONTOURS_NC(get_att_double)(id_, variable.id, key.data(), found.numbers.data()));
            }
            found.words = decode_text(found.words, name_).text;
            variable.attributes.emplace(key.data(), std::move(found));
        }
    }

    void read_variable(int id) {
        name_buffer name{};
        dataset_variable& found = variables_.emplace_back(dataset_variable{id});
        nc_type type = NC_NAT;
        int rank = 0;
        int attributes = 0;
        check(BUFFERED_CONTOURS_NC(inq_var)(id_, id, name.data(), &type, &rank, nullptr, &attributes));
        found.name = name.data();
        found.type = type_of(type);
        found.dimensions.resize(to_size(rank));
        check(BUFFERED_CONTOURS_NC(inq_vardimid)(id_, id, found.dimensions.data()));
        double bytes = type_size(type);
        for (const int each : found.dimensions) {
            const auto [own, is_new] = dimensions_.try_emplace(each);
            check(BUFFERED_CONTOURS_NC(inq_dim)(id_, each, name.data(), &own->second.size));
            own->second.name = name.data();
            bytes *= static_cast<double>(own->second.size);
            classic_bytes_ += is_new ? 8 + padded(static_cast<double>(own->second.name.size())) : 0;
        }
        classic_bytes_ += bytes + 28 + 4 * rank + padded(static_cast<double>(found.name.size()));
        read_attributes(found, attributes);
        if (!found.is_numeric()) return;
        int storage = NC_CONTIGUOUS;
        found.chunk_lengths.assign(to_size(rank), 1);
        check(BUFFERED_CONTOURS_NC(inq_var_chunking)(id_, id, &storage, found.chunk_lengths.data()));
        if (storage != NC_CHUNKED) found.chunk_lengths.clear();
    }

    void describe(std::uintmax_t file_bytes) {
        constexpr int most_variables = 10'000;
        int variables = 0;
        int attributes = 0;
        int format = 0;
        close_ = BUFFERED_CONTOURS_NC(close);
        check(BUFFERED_CONTOURS_NC(inq)(id_, nullptr, &variables, &attributes, nullptr));
        check(BUFFERED_CONTOURS_NC(inq_format)(id_, &format));
        if (variables > most_variables)
            throw input_error{name_ + ": the file has more than the limit of 10,000 variables"};
        dataset_variable whole{NC_GLOBAL};
        read_attributes(whole, attributes);
        for (int id = 0; id < variables; ++id) read_variable(id);
        // netCDF-C gives zeros for whatever a classic file lacks.
        if (format != NC_FORMAT_NETCDF4 && format != NC_FORMAT_NETCDF4_CLASSIC &&
            static_cast<double>(file_bytes) < classic_bytes_)
            throw input_error{text(name_, ": the NetCDF file is cut short: it has ", file_bytes, " bytes of at least ",
                                   digits{classic_bytes_, 15})};
    }

    std::string name_;
    int id_ = 0;
    /// Found beforehand, since a destructor must not throw.
    int (*close_)(int) = nullptr;
    std::vector<dataset_variable> variables_;
    std::map<int, dataset_dimension> dimensions_;
    /// The least that header and data take in the classic format, which starts with 32 bytes of its own.
    double classic_bytes_ = 32;
};

}  // namespace buffered_contours::detail

namespace buffered_contours {

bool is_netcdf(const std::filesystem::path& path) {
    std::error_code unknown;
    std::array<char, 4> start{};
    return std::filesystem::is_regular_file(path, unknown) &&
           std::ifstream{path, std::ios::binary}.read(start.data(), start.size()) &&
           detail::starts_as_netcdf({start.data(), start.size()});
}

record_source netcdf_file(const std::filesystem::path& path) {
    return {detail::name_of_path(path), [path](const record_options& options) {
                return detail::columns_in(detail::open_netcdf::open(path), options);
            }};
}

record read_netcdf(const std::filesystem::path& path, const record_options& options) {
    return read_record(std::array{netcdf_file(path)}, options);
}

}  // namespace buffered_contours
