// Quadrature and importance sampling.
#include <buffered_contours/distributions/impl/exponentiated_weibull_lanes.ipp>
#include <buffered_contours/distributions/impl/lane_tails.ipp>
#include <buffered_contours/distributions/impl/lane_values.ipp>
#include <buffered_contours/distributions/impl/spline_lanes.ipp>
#include <buffered_contours/estimators/impl/importance_sampling.ipp>
#include <buffered_contours/estimators/impl/quadrature.ipp>

namespace buffered_contours::detail {

template source_pointer<2> make_quadrature_source<2, 2>(const std::vector<nested_model<2>>&, const tail_plan&, double);
template source_pointer<3> make_quadrature_source<3, 3>(const std::vector<nested_model<3>>&, const tail_plan&, double);
template source_pointer<Eigen::Dynamic> make_quadrature_source<Eigen::Dynamic, 2>(const std::vector<nested_model<2>>&,
                                                                                  const tail_plan&, double);
template source_pointer<Eigen::Dynamic> make_quadrature_source<Eigen::Dynamic, 3>(const std::vector<nested_model<3>>&,
                                                                                  const tail_plan&, double);
template source_pointer<3> make_quick_quadrature_source<3>(const std::vector<nested_model<3>>&, const tail_plan&);
template source_pointer<Eigen::Dynamic> make_quick_quadrature_source<Eigen::Dynamic>(
    const std::vector<nested_model<3>>&, const tail_plan&);
template std::optional<vector<2>> integrated_mean<2>(const std::vector<nested_model<2>>&);
template lane_tails normal_tails<lanes>(const lane_distributions&, const lanes&, lane_request);
template lane_tails lognormal_tails<lanes>(const lane_distributions&, const lanes&, lane_request);
template lane_tails split_lognormal_tails<lanes>(const lane_distributions&, const lanes&, lane_request);
template lane_tails spline_tails<lanes>(const lane_distributions&, const lanes&, lane_request);
template void tabulate_splines<lanes>(lane_distributions&, const lanes&, const lanes&);
template lane_tails weibull_tails<lanes>(const lane_distributions&, const lanes&, lane_request);
template lane_tails exponentiated_weibull_tails<lanes>(const lane_distributions&, const lanes&, lane_request);
template void tabulate_exponentiated_weibulls<lanes>(lane_distributions&, const lanes&, const lanes&);
template source_pointer<Eigen::Dynamic> make_importance_source<Eigen::Dynamic>(const importance_sampling&,
                                                                               const std::vector<lane_map>&,
                                                                               Eigen::Index, const tail_plan&);
template void map_usual_families<lanes>(const lane_variables&, lanes&);

}  // namespace buffered_contours::detail
