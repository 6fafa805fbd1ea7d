#pragma once

#include <buffered_contours/contours/confidence_band.hpp>
#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/core/diagnostic.hpp>
#include <buffered_contours/fitting/check_fit.hpp>
#include <buffered_contours/fitting/extremes.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>
#include <buffered_contours/fitting/risk_sharing.hpp>
#include <buffered_contours/io/record.hpp>
#include <buffered_contours/response/long_term.hpp>
#include <buffered_contours/response/single_waves.hpp>
#include <buffered_contours/response/wind_sea_states.hpp>
#include <buffered_contours/simulator/runs.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace buffered_contours {

/// What another variable is likely to be, at one return value.
struct associated_value {
    /// The one that was asked for.
    double exceedance_probability = 0;
    counting counts = counting::states;
    given_value given{};
    Eigen::Index variable = 0;
    percentiles values{};
};

/// A month or a sector of a record. Its results are as the study's, with a contour for each of the study's.
struct study_group {
    buffered_contours::grouping grouping = grouping::months;
    /// "January", or the middle of a sector, such as "30°".
    std::string label{};
    /// Of the time.
    double share = 0;
    /// Their places in the record.
    std::vector<std::size_t> states{};
    /// Their exceedance probabilities are for the group's own states.
    std::vector<any_contour<Eigen::Dynamic>> contours{};
    std::vector<design_table> designs{};
    std::vector<std::vector<wind_sea_state>> wind_states{};
    /// One for each contour, if the study has any.
    std::vector<std::optional<confidence_band>> bands{};
    extremes_result extremes{};
    std::vector<associated_value> associated{};
    std::vector<single_wave_result> waves{};
    std::vector<diagnostic> diagnostics{};
};

/// For a structure that is just safe in every month, or in every sector.
struct composite_risk {
    buffered_contours::grouping grouping = grouping::months;
    /// The one that was asked for.
    double exceedance_probability = 0;
    /// That one sea state exceeds its group's level toward high waves.
    double composite_probability = 0;
};

/// What the wind speeds of a study's load cases are of, as far as that is known.
struct hub_wind {
    std::optional<double> height{};
    std::optional<double> minutes{};
    /// The wind's return values there, if they were converted. They have no buffered values.
    std::vector<return_levels> return_values{};
};

/// A long-term response, and the contour method beside it.
struct checked_response : long_term_result {
    /// One for each of the study's contours at this probability.
    std::vector<contour_response> on_contours{};
};

/// A number for each variable, in each counting. NaN where storms cannot be counted.
struct counted_values {
    Eigen::VectorXd by_states{};
    Eigen::VectorXd by_storms{};
};

/// Contours and all that stands behind them, for tables and reports. Whatever is empty is left out of those.
struct study {
    std::string title{};
    /// What made it, so that it can be made again.
    std::string command{};
    std::vector<variable_label> variables{};
    std::optional<double> state_hours{};
    std::vector<any_contour<Eigen::Dynamic>> contours{};
    /// One for each contour.
    std::vector<design_table> designs{};
    /// That of the rarest contour, which figures show.
    std::optional<steepness_limit> steepness{};
    std::optional<record> source{};
    std::optional<fitted_model> model{};
    fit_check check{};
    confidence_bands bands{};
    /// Those that none of the parts above has.
    warning_list warnings{};
    std::vector<diagnostic> diagnostics{};
    std::uint64_t seed = default_seed;
    /// Of the contours of the kinds a_factor and inflated.
    std::optional<double> a_factor{};
    std::optional<double> inflation{};
    /// How many sea states write_sample drew.
    std::size_t samples = 0;
    /// Months from January, and then sectors clockwise from north.
    std::vector<study_group> groups{};
    sector_rule rule = sector_rule::plain;
    /// By grouping, and then by probability.
    std::vector<composite_risk> composites{};
    /// One list for each contour.
    std::vector<std::vector<wind_sea_state>> wind_states{};
    /// One for each probability.
    std::vector<checked_response> responses{};
    /// What the contours' return periods count.
    counting counts = counting::states;
    /// Each variable's highest value on each contour, if they are from a fit or from storms.
    std::vector<counted_values> highest{};
    /// Beside contours, they are given where both come from the same tails: for the default fit, and for storms.
    extremes_result extremes{};
    /// Where each contour's sea states are cut. Empty if they are not.
    std::vector<steepness_limit> steepness_limits{};

    /// At the return values of each variable but the periods.
    std::vector<associated_value> associated{};
    /// One for each probability.
    std::vector<single_wave_result> waves{};
    hub_wind hub{};
    /// Files that the command and the diagnostics name, beside the record's. A report leaves out their folders.
    std::vector<std::string> file_names{};

    /// A simulator's runs, and the sea states of its next round, one to a column.
    simulator_runs runs{};
    Eigen::MatrixXd plan{};

    /// It has a severe diagnostic, and was asked for all the same. Every output then says so.
    bool is_forced = false;

    /// The title, after `forced_mark` if it is forced.
    [[nodiscard]] std::string marked_title() const;

    /// "50-year buffered".
    [[nodiscard]] std::string title_of(const any_contour<Eigen::Dynamic>& contour) const;

    /// Every part's diagnostics, each once. A contour's says which contours it is about, unless that is all.
    [[nodiscard]] std::vector<diagnostic> all_diagnostics() const;

    /// The messages of those that are not notes.
    [[nodiscard]] std::vector<std::string> all_warnings() const;

    /// Null if no contour is built from half-spaces.
    [[nodiscard]] const convex_contour<Eigen::Dynamic>* first_convex() const;

    /// For the contour at this place.
    [[nodiscard]] std::optional<steepness_limit> steepness_at(std::size_t place) const {
        return steepness_limits.empty() ? std::nullopt : std::optional{steepness_limits.at(place)};
    }

    /// Null if the contour has none.
    [[nodiscard]] const confidence_band* band_of(const any_contour<Eigen::Dynamic>& contour) const;

    /// Those that it has groups of.
    [[nodiscard]] std::vector<grouping> groupings() const;
};

inline constexpr std::string_view forced_mark = "FORCED: do not design from this";

/// Thrown in place of a study that may be wrong. The message has each cause and its remedy.
class severe_result : public std::runtime_error {
public:
    explicit severe_result(std::vector<diagnostic> diagnostics);

    /// All that the study had, of every severity.
    [[nodiscard]] const std::vector<diagnostic>& diagnostics() const { return *diagnostics_; }

private:
    std::shared_ptr<const std::vector<diagnostic>> diagnostics_;
};

/// Throws severe_result if a diagnostic is severe or, with `force`, marks the study instead. A verdict on a design,
/// such as codes::safe_but_fails, is itself a right result, and does neither.
void withhold_if_severe(study& found, bool force);

}  // namespace buffered_contours
