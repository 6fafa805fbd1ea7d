// From samples to tails, and from tails to contours. It is built for each dimension, BUFFERED_CONTOURS_N.
#include <buffered_contours/contours/contour.hpp>
#include <buffered_contours/contours/scaling.hpp>
#include <buffered_contours/contours/sections.hpp>
#include <buffered_contours/estimators/impl/draw_sample.ipp>
#include <buffered_contours/estimators/impl/empirical.ipp>
#include <buffered_contours/estimators/impl/method.ipp>
#include <buffered_contours/sampling/impl/sphere_sampler.ipp>

namespace buffered_contours::detail {

#define N BUFFERED_CONTOURS_N
template std::vector<convex_contour<N>> assemble<N>(tail_source<N>&, const whitening<N>&, const std::vector<double>&,
                                                    const std::vector<contour_kind>&, const contour_options&,
                                                    const intersect_function<N>&, bool, level_raiser<N>);
template void raise_to_valid<N>(contour_data<N>&, const level_table<N>&, const polytope<N>&, const whitening<N>&,
                                const intersect_function<N>&, const workers&);
template whitening<N> checked_whitening<N>(const square_matrix<N>&);
template polytope<N> intersect_half_spaces<N>(const std::vector<half_space<N>>&, std::size_t);
template square_matrix<N> pilot_covariance<N>(const sample_block<N>&);
template convex_contour<Eigen::Dynamic> projection_of<N>(const convex_contour<N>&, const std::vector<Eigen::Index>&);
template convex_contour<N> reordered<N>(const convex_contour<N>&, const std::vector<Eigen::Index>&);
template moments<N> sample_moments<N>(const point_set<N>&);
template convex_contour<N> scaled<N>(const convex_contour<N>&, contour_kind, double, const vector<N>&);
template convex_contour<Eigen::Dynamic> slice_of<N>(const convex_contour<N>&, const std::vector<fixed_variable>&);
#if BUFFERED_CONTOURS_N != 2
template support_function<N> support_by_program<N>(const std::vector<half_space<N>>&);
#endif
template source_pointer<N> make_empirical_source<N>(const stored_sample<N>&, const tail_plan&);
template source_pointer<N> make_sampled_source<N>(std::string, bound_sampler<N>, const std::vector<normal_map<N>>&,
                                                  const tail_plan&);
template void read_blocks<N>(bound_sampler<N>, const std::function<bool(const point_set<N>&)>&,
                             const execution_options&);
template sample_block<N> sphere_block<N>(const sphere_sampler&, const std::vector<normal_map<N>>&, Eigen::Index,
                                         const block_request&);
#undef N

}  // namespace buffered_contours::detail
