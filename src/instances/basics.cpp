// Text, labels, time series, threads, the families, and the geometry that every dimension uses.
#include <buffered_contours/core/impl/executor.ipp>
#include <buffered_contours/core/impl/standard_normal.ipp>
#include <buffered_contours/core/impl/time_series.ipp>
#include <buffered_contours/core/impl/variable_label.ipp>
#include <buffered_contours/detail/impl/text.ipp>
#include <buffered_contours/distributions/impl/gamma_forms.ipp>
#include <buffered_contours/distributions/impl/partial_mean.ipp>
#include <buffered_contours/distributions/impl/quantile_spline.ipp>
#include <buffered_contours/distributions/impl/quantile_table.ipp>
#include <buffered_contours/distributions/impl/student_t.ipp>
#include <buffered_contours/geometry/directions.hpp>
#include <buffered_contours/geometry/impl/least_perimeter.ipp>
#include <buffered_contours/geometry/intersectors.hpp>
#include <buffered_contours/sampling/impl/shifted_sobol.ipp>

namespace buffered_contours::detail {

template square_matrix<2> checked_cholesky<2>(const char*, const char*, const square_matrix<2>&, Eigen::Index);
template square_matrix<3> checked_cholesky<3>(const char*, const char*, const square_matrix<3>&, Eigen::Index);
template square_matrix<Eigen::Dynamic> checked_cholesky<Eigen::Dynamic>(const char*, const char*,
                                                                        const square_matrix<Eigen::Dynamic>&,
                                                                        Eigen::Index);
template std::vector<vector<2>> evenly_spread<2>(std::size_t, const whitening<2>&);
template std::vector<vector<3>> evenly_spread<3>(std::size_t, const whitening<3>&);
template std::vector<vector<Eigen::Dynamic>> evenly_spread<Eigen::Dynamic>(std::size_t,
                                                                           const whitening<Eigen::Dynamic>&);
template std::vector<vector<2>> plane_directions<2>(std::size_t, const whitening<2>&);
template std::vector<vector<3>> plane_directions<3>(std::size_t, const whitening<3>&);
template std::vector<vector<Eigen::Dynamic>> plane_directions<Eigen::Dynamic>(std::size_t,
                                                                              const whitening<Eigen::Dynamic>&);
template polytope<2> intersect_half_planes<2>(const std::vector<half_space<2>>&);
template polytope<Eigen::Dynamic> intersect_half_planes<Eigen::Dynamic>(const std::vector<half_space<Eigen::Dynamic>>&);

}  // namespace buffered_contours::detail
