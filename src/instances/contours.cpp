// What serves contours of every kind, the kinds that need not be convex, and joint_model.
#include <buffered_contours/contours/impl/any_contour.ipp>
#include <buffered_contours/contours/impl/boundary_chart.ipp>
#include <buffered_contours/contours/impl/design_states.ipp>
#include <buffered_contours/contours/impl/region_contour.ipp>
#include <buffered_contours/models/impl/joint_model.ipp>
#include <buffered_contours/rosenblatt/impl/exceedance_curves.ipp>
#include <buffered_contours/rosenblatt/impl/highest_density.ipp>
#include <buffered_contours/rosenblatt/impl/spheres.ipp>

namespace buffered_contours::detail {

template design_table design_table_of<Eigen::Dynamic>(const any_contour<Eigen::Dynamic>&,
                                                      const std::vector<variable_label>&, const design_state_options&);
template std::vector<polygon> outlines_of_projection<Eigen::Dynamic>(const any_contour<Eigen::Dynamic>&, Eigen::Index,
                                                                     Eigen::Index);
template std::vector<polygon> outlines_of_slice<Eigen::Dynamic>(const any_contour<Eigen::Dynamic>&,
                                                                const fixed_variable&);

}  // namespace buffered_contours::detail
