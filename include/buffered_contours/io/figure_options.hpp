#pragma once

#include <buffered_contours/contours/confidence_band.hpp>
#include <buffered_contours/contours/design_states.hpp>
#include <buffered_contours/fitting/storm_options.hpp>

namespace buffered_contours {

/// Every figure takes the title. The members after `state_hours` are for figures of contours.
struct figure_options {
    std::string title{};
    /// If it is given, the legend has return periods instead of probabilities.
    double state_hours = 0;
    /// One to a column. All that stand alone are drawn; where they crowd, one dot stands for its neighbours.
    point_set<Eigen::Dynamic> observations{};
    std::vector<confidence_band> bands{};
    /// Each is drawn wherever both of its values are known.
    std::vector<design_state> design_states{};
    std::optional<steepness_limit> steepness{};
    /// Contours of the storm method count storms whatever this says.
    counting counts = counting::states;
};

}  // namespace buffered_contours
