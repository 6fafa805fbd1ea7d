#pragma once

#include <buffered_contours/io.hpp>
#include <buffered_contours/reliability/performance.hpp>

#include <nanobind/eigen/dense.h>
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

// From the Python layer's descriptions of data, and from its functions, to the library's.
namespace binding {

namespace bc = buffered_contours;
namespace nb = nanobind;

template <std::regular T>
std::vector<T> list_of(nb::handle array) {
    const auto view = nb::cast<nb::ndarray<const T, nb::c_contig, nb::device::cpu>>(array);
    return {view.data(), view.data() + view.size()};
}

/// Of a `Table`.
inline bc::data_table table_of(nb::handle table) {
    bc::data_table found{nb::cast<std::string>(table.attr("name"))};
    for (const nb::handle each : table.attr("columns")) {
        found.columns.push_back({nb::cast<std::string>(each.attr("heading")), list_of<double>(each.attr("numbers")),
                                 nb::cast<std::vector<std::string>>(each.attr("words")),
                                 nb::cast<bool>(each.attr("is_single_precision"))});
    }
    for (const std::int64_t each : list_of<std::int64_t>(table.attr("seconds")))
        found.times.emplace_back(std::chrono::seconds{each});
    return found;
}

/// Of a `Text` or a `Table`.
inline bc::decoded_text text_of(nb::handle source, std::size_t most_bytes = bc::largest_text_bytes) {
    if (!nb::hasattr(source, "read")) return bc::text_from(table_of(source));
    const auto read = [&](std::span<char> buffer) {
        const auto bytes = nb::cast<nb::bytes>(source.attr("read")(buffer.size()));
        const std::size_t size = std::min(bytes.size(), buffer.size());
        std::copy_n(bytes.c_str(), size, buffer.begin());
        return size;
    };
    return bc::read_text(read, nb::cast<std::string>(source.attr("name")), 0, most_bytes);
}

/// By the name of a NumPy type.
inline bc::stored_type type_of(nb::handle name) {
    using type = bc::stored_type;
    const std::map<std::string, type> known{
        {"int8", type::int8},       {"uint8", type::uint8},    {"int16", type::int16}, {"uint16", type::uint16},
        {"int32", type::int32},     {"uint32", type::uint32},  {"int64", type::int64}, {"uint64", type::uint64},
        {"float32", type::float32}, {"float64", type::float64}};
    const auto found = known.find(nb::cast<std::string>(name));
    return found == known.end() ? type::other : found->second;
}

/// Of an `Arrays`, which must outlive it.
inline bc::dataset dataset_of(nb::handle arrays) {
    bc::dataset found{nb::cast<std::string>(arrays.attr("name"))};
    for (const nb::handle each : arrays.attr("dimensions"))
        found.dimensions.try_emplace(
            static_cast<int>(found.dimensions.size()),
            bc::dataset_dimension{nb::cast<std::string>(each[0]), nb::cast<std::size_t>(each[1])});
    for (const nb::handle each : arrays.attr("variables")) {
        bc::dataset_variable own{static_cast<int>(found.variables.size()), nb::cast<std::string>(each.attr("name")),
                                 type_of(each.attr("type")), nb::cast<std::vector<int>>(each.attr("dimensions"))};
        own.chunk_lengths = nb::cast<std::vector<std::size_t>>(each.attr("chunk_lengths"));
        for (const nb::handle attribute : each.attr("attributes"))
            own.attributes[nb::cast<std::string>(attribute.attr("name"))] = {
                type_of(attribute.attr("type")), nb::cast<std::string>(attribute.attr("words")),
                nb::cast<std::vector<double>>(attribute.attr("numbers"))};
        found.variables.push_back(std::move(own));
    }
    found.block = [arrays](const bc::dataset_variable& variable, std::span<const std::size_t> start,
                           std::span<const std::size_t> count) {
        const nb::gil_scoped_acquire held;
        return list_of<double>(arrays.attr("block")(variable.id, std::vector(start.begin(), start.end()),
                                                    std::vector(count.begin(), count.end())));
    };
    return found;
}

inline bc::record_source source_of(nb::handle source) {
    if (nb::hasattr(source, "block")) return bc::source_from(dataset_of(source));
    return nb::hasattr(source, "read") ? bc::record_source{text_of(source)} : bc::source_from(table_of(source));
}

/// A function of an array with a row for each variable, which must outlive the result.
inline bc::vectorised_performance vectorised(nb::handle function) {
    return bc::vectorised_performance{[function](const Eigen::MatrixXd& points) -> Eigen::VectorXd {
        const nb::gil_scoped_acquire held;
        const std::vector<double> values = list_of<double>(function(nb::cast(points, nb::rv_policy::copy)));
        return Eigen::Map<const Eigen::VectorXd>{values.data(), std::ssize(values)};
    }};
}

}  // namespace binding
