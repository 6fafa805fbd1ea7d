#pragma once

#include <buffered_contours/io/memory_sources.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "read/record/column_source.hpp"

// What the CF conventions say of one variable's attributes.
namespace buffered_contours::detail {

/// Throws std::invalid_argument if the store gives another number of values than were asked for.
inline std::vector<double> block_of(const dataset& file, const dataset_variable& variable,
                                    std::span<const std::size_t> start, std::span<const std::size_t> count) {
    std::vector<double> values = file.block(variable, start, count);
    if (values.size() != std::reduce(count.begin(), count.end(), std::size_t{1}, std::multiplies{}))
        throw std::invalid_argument{text(file.name, ": a block of ", variable.name, " has the wrong size")};
    return values;
}

/// value = stored * scale_factor + add_offset. Fill values and the valid range are in stored numbers.
class value_coding {
public:
    explicit value_coding(const dataset_variable& variable) : is_float_{variable.type == stored_type::float32} {
        const auto number = [&](std::string_view key, double otherwise) {
            const dataset_attribute& own = variable.attribute(key);
            if (own.numbers.empty()) return parse_number(trimmed(own.words)).value_or(otherwise);
            return own.type == stored_type::float32 ? as_written(own.numbers[0]) : own.numbers[0];
        };
        scale_ = number("scale_factor", 1);
        offset_ = number("add_offset", 0);
        const dataset_attribute& range = variable.attribute("valid_range");
        const bool has_range = range.numbers.size() == 2;
        lowest_ = has_range ? range.numbers[0] : number("valid_min", -infinity);
        highest_ = has_range ? range.numbers[1] : number("valid_max", infinity);
        // Many files give a packed variable's range in real numbers, which shows in the attribute's type.
        const auto is_real = [](stored_type type) {
            return type == stored_type::float32 || type == stored_type::float64;
        };
        is_range_unpacked_ =
            !is_real(variable.type) && (is_real(range.type) || is_real(variable.attribute("valid_max").type) ||
                                        is_real(variable.attribute("valid_min").type));
        const double size =
            variable.type == stored_type::int8
                ? 0x1p8
                : (variable.type == stored_type::int16 ? 0x1p16 : (variable.type == stored_type::int32 ? 0x1p32 : 0));
        // A valid range that a signed number cannot reach says the same as the attribute (CF 2.2).
        if (folded(variable.attribute("_Unsigned").words) == "true" ||
            (!is_range_unpacked_ && lowest_ >= 0 && highest_ >= size / 2 && highest_ < size))
            wrap_ = size;
        fills_ = variable.attribute("_FillValue").numbers;
        if (fills_.empty()) fills_.push_back(default_fill(variable.type));
        for (const double each : variable.attribute("missing_value").numbers) fills_.push_back(each);
        fills_.push_back(number("missing_value", not_a_number));
        for (double& each : fills_) each = stored(each);
        if (is_range_unpacked_) return;
        lowest_ = stored(lowest_);
        highest_ = stored(highest_);
    }

    /// NaN for a fill value.
    [[nodiscard]] double value(double raw) const {
        const double own = stored(raw);
        if (!std::isfinite(own) || std::ranges::count(fills_, own) > 0) return not_a_number;
        // 508 / 100 is the double nearest to 5.08, and 508 * 0.01 need not be.
        const double divisor = std::round(1 / scale_);
        return (divisor * scale_ == 1 ? own / divisor : own * scale_) + offset_;
    }

    [[nodiscard]] bool is_out_of_range(double raw) const {
        if (std::isinf(lowest_) && std::isinf(highest_)) return false;
        const double own = is_range_unpacked_ ? value(raw) : stored(raw);
        return !std::isnan(value(raw)) && (own < lowest_ || own > highest_);
    }

private:
    /// What netCDF-C leaves where nothing was written. Bytes have none.
    static double default_fill(stored_type type) {
        switch (type) {
            case stored_type::int16: return -32767;
            case stored_type::uint16: return 65535;
            case stored_type::int32: return -2147483647;
            case stored_type::uint32: return 4294967295;
            case stored_type::int64: return -0x1p63;
            case stored_type::float32:
            case stored_type::float64: return 0x1.ep122;
            default: return not_a_number;
        }
    }

    [[nodiscard]] double stored(double raw) const {
        if (is_float_) return std::abs(raw) <= std::numeric_limits<float>::max() ? as_written(raw) : raw;
        return raw < 0 ? raw + wrap_ : raw;
    }

    bool is_float_;
    double scale_ = 1;
    double offset_ = 0;
    /// What a negative number gains if the type is really unsigned.
    double wrap_ = 0;
    std::vector<double> fills_;
    double lowest_ = 0;
    double highest_ = 0;
    bool is_range_unpacked_ = false;
};

/// One of a flag's values or bits that speaks against the data.
struct flag_meaning {
    std::string words;
    marked_rows::verdict kind;
    std::optional<double> value;
    std::optional<double> mask;

    [[nodiscard]] bool holds(double flag) const {
        if (!mask) return flag == value;
        if (!(std::abs(flag) < 0x1p63 && std::abs(*mask) < 0x1p63)) return false;
        // A negative number has its sign bit set, as it had in the file.
        const auto bits_of = [](double each) { return static_cast<std::uint64_t>(static_cast<std::int64_t>(each)); };
        const auto bits = static_cast<double>(static_cast<std::int64_t>(bits_of(flag) & bits_of(*mask)));
        return value ? bits == value : bits != 0;
    }
};

/// Nothing unless the variable is a flag that states its meanings. Suspect values are not bad: a record storm is
/// suspect to an automatic test.
inline std::optional<std::vector<flag_meaning>> meanings_of(const dataset_variable& variable) {
    std::vector<std::string_view> words;
    const std::string list = replaced(variable.attribute("flag_meanings").words, ",", " ");
    split_fields(list, ' ', words);
    std::vector<double> values = variable.attribute("flag_values").numbers;
    std::vector<std::string_view> written;
    const std::string numbers = replaced(variable.attribute("flag_values").words, ",", " ");
    split_fields(numbers, ' ', written);
    for (const std::string_view each : written)
        values.push_back(parse_number(each.substr(0, each.find('b'))).value_or(not_a_number));
    const std::vector<double>& masks = variable.attribute("flag_masks").numbers;
    if (!variable.is_numeric() || words.empty() || std::max(values.size(), masks.size()) != words.size())
        return std::nullopt;
    std::vector<flag_meaning> found;
    for (std::size_t k = 0; k < words.size(); ++k) {
        const std::string plain = folded(words[k]);
        const bool is_bad = has_any(plain, "bad fail missing invalid erroneous reject wrong unusable donotuse") &&
                            !has_any(plain, "notbad nofail notfail");
        if (!is_bad && !has_any(plain, "suspect suspicious questionable doubtful dubious")) continue;
        found.push_back({std::string{words[k]}, is_bad ? marked_rows::verdict::bad : marked_rows::verdict::suspect,
                         k < values.size() ? std::optional{values[k]} : std::nullopt,
                         k < masks.size() ? std::optional{masks[k]} : std::nullopt});
    }
    return found;
}

/// Whether the file ties the flag to the variable, by its ancillary_variables or by a name such as VHM0_QC.
inline bool is_flag_of(const dataset_variable& flag, const dataset_variable& variable) {
    const std::string own = folded(variable.name);
    const std::string name = folded(flag.name);
    return is_among(flag.name, replaced(variable.attribute("ancillary_variables").words, ",", " ")) ||
           (name.starts_with(own) &&
            is_among(name.substr(own.size()), "qc flag qcflag quality qualitycontrol qualityflag qcagg"));
}

/// Its name and unit. Where its standard or long name says better what it is, the usual symbol follows in brackets.
inline variable_label label_of(const dataset_variable& variable) {
    variable_label label{variable.name, std::string{trimmed(variable.attribute("units").words)}};
    if (label.unit.empty()) label = label_from(variable.name);
    if (label.unit == "1") label.unit.clear();
    for (const char* const key : {"standard_name", "long_name"}) {
        const variable_label other{variable.attribute(key).words, label.unit};
        const bool is_declared_period = key == std::string_view{"standard_name"} && is_wave_period(label) &&
                                        is_wave_period(other) && quantity_of(other) != quantity::other_period &&
                                        quantity_of(other) != quantity_of(label);
        if ((quantity_of(label) != quantity::other && !is_declared_period) || is_flag(label) || is_partial(other) ||
            quantity_of(other) == quantity::other)
            continue;
        constexpr auto symbols = std::to_array({" (Hs)", " (Tp)", " (Tz)", " (Tm)", " (wind)"});
        label.name += symbols.at(static_cast<std::size_t>(quantity_of(other)));
    }
    return label;
}

}  // namespace buffered_contours::detail
