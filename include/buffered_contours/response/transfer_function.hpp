#pragma once

#include <buffered_contours/detail/config.hpp>

#include <vector>

namespace buffered_contours {

/// A response amplitude operator (RAO): the amplitude of a linear response in a regular wave of unit amplitude. It is
/// linear in the frequency between its rows, and zero outside them.
class transfer_function {
public:
    struct row {
        /// In rad/s.
        double angular_frequency = 0;
        double amplitude = 0;
    };

    /// The rows may be in any order. Throws std::invalid_argument unless there are two or more, with different
    /// frequencies, no negative number and some amplitude above zero.
    explicit transfer_function(std::vector<row> rows);

    /// By rising frequency.
    [[nodiscard]] const std::vector<row>& rows() const { return rows_; }

private:
    std::vector<row> rows_;
};

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/response/impl/transfer_function.ipp>
#endif
