// What serves contours of every kind, and the kinds that need not be convex.
#include <buffered_contours/contours/impl/any_contour.ipp>
#include <buffered_contours/contours/impl/boundary_chart.ipp>
#include <buffered_contours/contours/impl/contour.ipp>
#include <buffered_contours/contours/impl/design_states.ipp>
#include <buffered_contours/contours/impl/region_contour.ipp>
#include <buffered_contours/rosenblatt/impl/exceedance_curves.ipp>
#include <buffered_contours/rosenblatt/impl/highest_density.ipp>
#include <buffered_contours/rosenblatt/impl/spheres.ipp>

#include "instantiate.hpp"

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INSTANTIATE(design_table_of<Eigen::Dynamic>);
BUFFERED_CONTOURS_INSTANTIATE(outlines_of_projection<Eigen::Dynamic>);
BUFFERED_CONTOURS_INSTANTIATE(outlines_of_slice<Eigen::Dynamic>);

}  // namespace buffered_contours::detail
