// The sampled methods. It is built once for each dimension.
#include <buffered_contours/estimators/impl/draw_sample.ipp>
#include <buffered_contours/estimators/impl/empirical.ipp>
#include <buffered_contours/estimators/impl/method.ipp>
#include <buffered_contours/sampling/impl/sphere_sampler.ipp>

#include "../instantiate.hpp"

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INSTANTIATE(make_empirical_source<BUFFERED_CONTOURS_DIMENSION>);
BUFFERED_CONTOURS_INSTANTIATE(make_sampled_source<BUFFERED_CONTOURS_DIMENSION>);
BUFFERED_CONTOURS_INSTANTIATE(read_blocks<BUFFERED_CONTOURS_DIMENSION>);
BUFFERED_CONTOURS_INSTANTIATE(sphere_block<BUFFERED_CONTOURS_DIMENSION>);

}  // namespace buffered_contours::detail
