// The pipelines.
#include <buffered_contours/analysis/impl/audit_study.ipp>
#include <buffered_contours/analysis/impl/contour_study.ipp>
#include <buffered_contours/analysis/impl/extremes_study.ipp>
#include <buffered_contours/analysis/impl/reliability_study.ipp>
#include <buffered_contours/analysis/impl/response_study.ipp>
#include <buffered_contours/analysis/impl/sample.ipp>
#include <buffered_contours/analysis/impl/scatter.ipp>
#include <buffered_contours/models/impl/joint_model.ipp>

#include "instantiate.hpp"

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INSTANTIATE(model_contours<Eigen::Dynamic>);

}  // namespace buffered_contours::detail
