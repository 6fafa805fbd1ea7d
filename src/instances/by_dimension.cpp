// From samples to tails, and from tails to contours. It is built for each dimension, BUFFERED_CONTOURS_N.
#include <buffered_contours/contours/contour.hpp>
#include <buffered_contours/contours/scaling.hpp>
#include <buffered_contours/contours/sections.hpp>
#include <buffered_contours/estimators/impl/draw_sample.ipp>
#include <buffered_contours/estimators/impl/empirical.ipp>
#include <buffered_contours/estimators/impl/method.ipp>
#include <buffered_contours/sampling/impl/sphere_sampler.ipp>

namespace buffered_contours::detail {

template std::vector<convex_contour<BUFFERED_CONTOURS_N>> assemble<BUFFERED_CONTOURS_N>(
    tail_source<BUFFERED_CONTOURS_N>&, const whitening<BUFFERED_CONTOURS_N>&, const std::vector<double>&,
    const std::vector<contour_kind>&, const contour_options&, const intersect_function<BUFFERED_CONTOURS_N>&, bool);
template whitening<BUFFERED_CONTOURS_N> checked_whitening<BUFFERED_CONTOURS_N>(
    const square_matrix<BUFFERED_CONTOURS_N>&);
template polytope<BUFFERED_CONTOURS_N> intersect_half_spaces<BUFFERED_CONTOURS_N>(
    const std::vector<half_space<BUFFERED_CONTOURS_N>>&, std::size_t);
template square_matrix<BUFFERED_CONTOURS_N> pilot_covariance<BUFFERED_CONTOURS_N>(
    const sample_block<BUFFERED_CONTOURS_N>&);
template convex_contour<Eigen::Dynamic> projection_of<BUFFERED_CONTOURS_N>(const convex_contour<BUFFERED_CONTOURS_N>&,
                                                                           const std::vector<Eigen::Index>&);
template convex_contour<BUFFERED_CONTOURS_N> reordered<BUFFERED_CONTOURS_N>(const convex_contour<BUFFERED_CONTOURS_N>&,
                                                                            const std::vector<Eigen::Index>&);
template moments<BUFFERED_CONTOURS_N> sample_moments<BUFFERED_CONTOURS_N>(const point_set<BUFFERED_CONTOURS_N>&);
template convex_contour<BUFFERED_CONTOURS_N> scaled<BUFFERED_CONTOURS_N>(const convex_contour<BUFFERED_CONTOURS_N>&,
                                                                         contour_kind, double,
                                                                         const vector<BUFFERED_CONTOURS_N>&);
template convex_contour<Eigen::Dynamic> slice_of<BUFFERED_CONTOURS_N>(const convex_contour<BUFFERED_CONTOURS_N>&,
                                                                      const std::vector<fixed_variable>&);
#if BUFFERED_CONTOURS_N != 2
template support_function<BUFFERED_CONTOURS_N> support_by_program<BUFFERED_CONTOURS_N>(
    const std::vector<half_space<BUFFERED_CONTOURS_N>>&);
#endif
template source_pointer<BUFFERED_CONTOURS_N> make_empirical_source<BUFFERED_CONTOURS_N>(
    const stored_sample<BUFFERED_CONTOURS_N>&, const tail_plan&);
template source_pointer<BUFFERED_CONTOURS_N> make_sampled_source<BUFFERED_CONTOURS_N>(
    std::string, bound_sampler<BUFFERED_CONTOURS_N>, const std::vector<normal_map<BUFFERED_CONTOURS_N>>&,
    const tail_plan&);
template void read_blocks<BUFFERED_CONTOURS_N>(bound_sampler<BUFFERED_CONTOURS_N>,
                                               const std::function<bool(const point_set<BUFFERED_CONTOURS_N>&)>&,
                                               const execution_options&);
template sample_block<BUFFERED_CONTOURS_N> sphere_block<BUFFERED_CONTOURS_N>(
    const sphere_sampler&, const std::vector<normal_map<BUFFERED_CONTOURS_N>>&, Eigen::Index, const block_request&);

}  // namespace buffered_contours::detail
