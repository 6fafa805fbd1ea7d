#pragma once

#include <buffered_contours/detail/text.hpp>
#include <buffered_contours/response/transfer_function.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace buffered_contours {

BUFFERED_CONTOURS_INLINE transfer_function::transfer_function(std::vector<row> rows) : rows_{std::move(rows)} {
    const auto refuse = [](const auto&... parts) {
        throw std::invalid_argument{detail::text("transfer_function: ", parts...)};
    };
    if (rows_.size() < 2) refuse("the number of rows is ", rows_.size(), ", but must be at least 2");
    for (const auto& [frequency, amplitude] : rows_) {
        if (!(frequency >= 0 && amplitude >= 0 && std::isfinite(frequency + amplitude)))
            refuse("a row has the frequency ", frequency, " and the amplitude ", amplitude,
                   ", but both must be finite and not negative");
    }
    std::ranges::sort(rows_, {}, &row::angular_frequency);
    const auto repeated = std::ranges::adjacent_find(rows_, {}, &row::angular_frequency);
    if (repeated != rows_.end()) refuse("the frequency ", repeated->angular_frequency, " is in two rows");
    if (std::ranges::max(rows_, {}, &row::amplitude).amplitude == 0) refuse("every amplitude is zero");
}

}  // namespace buffered_contours
