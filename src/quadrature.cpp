// Quadrature, for two and three variables.
#include <buffered_contours/distributions/impl/exponentiated_weibull_lanes.ipp>
#include <buffered_contours/distributions/impl/lane_tails.ipp>
#include <buffered_contours/distributions/impl/spline_lanes.ipp>
#include <buffered_contours/estimators/impl/quadrature.ipp>

#include "instantiate.hpp"

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INSTANTIATE(make_quadrature_source<2, 2>);
BUFFERED_CONTOURS_INSTANTIATE(make_quadrature_source<3, 3>);
BUFFERED_CONTOURS_INSTANTIATE(make_quadrature_source<Eigen::Dynamic, 2>);
BUFFERED_CONTOURS_INSTANTIATE(make_quadrature_source<Eigen::Dynamic, 3>);
BUFFERED_CONTOURS_INSTANTIATE(make_quick_quadrature_source<3>);
BUFFERED_CONTOURS_INSTANTIATE(make_quick_quadrature_source<Eigen::Dynamic>);
BUFFERED_CONTOURS_INSTANTIATE(integrated_mean<2>);
BUFFERED_CONTOURS_INSTANTIATE(normal_tails<lanes>);
BUFFERED_CONTOURS_INSTANTIATE(lognormal_tails<lanes>);
BUFFERED_CONTOURS_INSTANTIATE(split_lognormal_tails<lanes>);
BUFFERED_CONTOURS_INSTANTIATE(spline_tails<lanes>);
BUFFERED_CONTOURS_INSTANTIATE(tabulate_splines<lanes>);
BUFFERED_CONTOURS_INSTANTIATE(weibull_tails<lanes>);
BUFFERED_CONTOURS_INSTANTIATE(exponentiated_weibull_tails<lanes>);
BUFFERED_CONTOURS_INSTANTIATE(tabulate_exponentiated_weibulls<lanes>);

}  // namespace buffered_contours::detail
