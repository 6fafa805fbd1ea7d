// Failure probabilities, checks of a contour or a design, and responses.
#include <buffered_contours/core/impl/dense_solvers.ipp>
#include <buffered_contours/rare_events/impl/adaptive_sampler.ipp>
#include <buffered_contours/reliability/impl/approximations.ipp>
#include <buffered_contours/reliability/impl/audit.ipp>
#include <buffered_contours/reliability/impl/design_check.ipp>
#include <buffered_contours/reliability/impl/dominance.ipp>
#include <buffered_contours/reliability/impl/failure_probability.ipp>
#include <buffered_contours/reliability/impl/performance_sample.ipp>
#include <buffered_contours/reliability/impl/refined_contour.ipp>
#include <buffered_contours/reliability/impl/sizing.ipp>
#include <buffered_contours/response/impl/associated_values.ipp>
#include <buffered_contours/response/impl/linear_response.ipp>
#include <buffered_contours/response/impl/long_term.ipp>
#include <buffered_contours/response/impl/single_waves.ipp>
#include <buffered_contours/response/impl/wave_spectrum.ipp>
#include <buffered_contours/response/impl/wind_sea_states.ipp>

namespace buffered_contours::detail {

template audit_result audit_contour<Eigen::Dynamic>(const joint_model&, const any_contour<Eigen::Dynamic>&,
                                                    const audit_options&);
template audit_result audit_points<Eigen::Dynamic>(const joint_model&, const contour_points<Eigen::Dynamic>&,
                                                   const audit_options&);
template design_check check_on_contour<Eigen::Dynamic>(const any_contour<Eigen::Dynamic>&,
                                                       const std::function<double(const vector<Eigen::Dynamic>&)>&);

}  // namespace buffered_contours::detail
