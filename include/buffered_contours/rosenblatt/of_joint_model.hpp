#pragma once

#include <buffered_contours/models/joint_model.hpp>
#include <buffered_contours/rosenblatt/exceedance_curves.hpp>
#include <buffered_contours/rosenblatt/highest_density.hpp>
#include <buffered_contours/rosenblatt/spheres.hpp>

#include <stdexcept>
#include <string>

// The contours of rosenblatt.hpp for a joint_model or a fitted_model, in the order of its variables.
namespace buffered_contours {

namespace detail {

/// It is found in the distribution's order, on which a Rosenblatt map depends, and given in the model's.
template <int N = Eigen::Dynamic>
region_contour<N> model_region(const joint_model& model, contour_kind kind, double probability,
                               const region_options& options) {
    const distribution_view<N>& own = model.operations().own;
    const std::string owner{name(kind)};
    const bool is_density = kind == contour_kind::highest_density;
    if (!own.is_rosenblatt || (own.components.size() > 1 && !is_density && !is_open_curve(kind))) {
        throw std::invalid_argument{text("the kind ", owner, " needs a Rosenblatt map, and ",
                                         own.is_rosenblatt ? "a mixture" : "this model", " has none")};
    }
    const rosenblatt_components components{model.operations().distribution, own.components};
    region_data data;
    if (is_open_curve(kind)) {
        data = exceedance_curve(components, kind, probability, options);
    } else {
        data = is_density ? densest_region(components, probability, options)
                          : mapped_sphere(owner.c_str(), components, kind, probability, options);
    }
    return reorder(region_contour<N>{std::move(data)}, model.places());
}

}  // namespace detail

/// As for a distribution. Throws std::invalid_argument too if the model has no Rosenblatt map.
template <Model M>
region_contour<Eigen::Dynamic> iform(const M& model, double exceedance_probability,
                                     const region_options& options = {}) {
    return detail::model_region(model, contour_kind::iform, exceedance_probability, options);
}

/// As for a distribution. Throws std::invalid_argument too if the model has no Rosenblatt map.
template <Model M>
region_contour<Eigen::Dynamic> isorm(const M& model, double exceedance_probability,
                                     const region_options& options = {}) {
    return detail::model_region(model, contour_kind::isorm, exceedance_probability, options);
}

/// As for a distribution. Throws std::invalid_argument too if the model has no Rosenblatt map.
template <Model M>
region_contour<Eigen::Dynamic> buffered_iform(const M& model, double exceedance_probability,
                                              const region_options& options = {}) {
    return detail::model_region(model, contour_kind::buffered_iform, exceedance_probability, options);
}

/// As for a distribution. Throws std::invalid_argument too if the model has no Rosenblatt map.
template <Model M>
region_contour<Eigen::Dynamic> highest_density(const M& model, double exceedance_probability,
                                               const region_options& options = {}) {
    return detail::model_region(model, contour_kind::highest_density, exceedance_probability, options);
}

/// As for a distribution. Throws std::invalid_argument too if the model has no Rosenblatt map.
template <Model M>
region_contour<Eigen::Dynamic> and_curve(const M& model, double exceedance_probability,
                                         const region_options& options = {}) {
    return detail::model_region(model, contour_kind::and_curve, exceedance_probability, options);
}

/// As for a distribution. Throws std::invalid_argument too if the model has no Rosenblatt map.
template <Model M>
region_contour<Eigen::Dynamic> or_curve(const M& model, double exceedance_probability,
                                        const region_options& options = {}) {
    return detail::model_region(model, contour_kind::or_curve, exceedance_probability, options);
}

}  // namespace buffered_contours
