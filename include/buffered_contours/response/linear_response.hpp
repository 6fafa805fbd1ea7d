#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/response/short_term.hpp>
#include <buffered_contours/response/wave_spectrum.hpp>

#include <functional>
#include <optional>
#include <utility>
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

    struct description {
        /// The wave amplitude that it is for, in metres. Without one, that is one unit of the sea's own height.
        std::optional<double> wave_unit_metres{};
        /// Of how it was read. A response repeats them.
        std::vector<diagnostic> diagnostics{};
    };

    /// The rows may be in any order. Throws std::invalid_argument unless there are two or more, with different
    /// frequencies, no negative number and some amplitude above zero.
    explicit transfer_function(std::vector<row> rows) : transfer_function{std::move(rows), {}} {}
    transfer_function(std::vector<row> rows, description about);

    /// By rising frequency.
    [[nodiscard]] const std::vector<row>& rows() const { return rows_; }
    [[nodiscard]] const description& about() const { return about_; }

private:
    std::vector<row> rows_;
    description about_;
};

struct linear_response_options {
    wave_spectrum spectrum = wave_spectrum::pierson_moskowitz();
    /// Needed only if the period's name does not tell.
    std::optional<period_kind> period{};
};

/// The short-term law of a response with this RAO, in long-crested seas. It is in the RAO's unit times that of its
/// wave. The wave height and the period, in seconds, are found among the variables by name. A result warns if the RAO's
/// table leaves out frequencies that matter. Throws std::invalid_argument if the variables or the period's kind are
/// unclear.
short_term_model linear_response(const transfer_function& rao, const std::vector<variable_label>& variables,
                                 double state_hours, const linear_response_options& options = {});

/// The same from the response's standard deviation, and its mean time between up-crossings of zero, in seconds.
short_term_model linear_response(std::function<double(const Eigen::VectorXd&)> sd,
                                 std::function<double(const Eigen::VectorXd&)> crossing_period, double state_hours);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/response/impl/linear_response.ipp>
#endif
