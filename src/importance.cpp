// Importance sampling.
#include <buffered_contours/distributions/impl/lane_values.ipp>
#include <buffered_contours/estimators/impl/importance_sampling.ipp>

#include "instantiate.hpp"

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INSTANTIATE(make_importance_source<Eigen::Dynamic>);
BUFFERED_CONTOURS_INSTANTIATE(map_usual_families<lanes>);

}  // namespace buffered_contours::detail
