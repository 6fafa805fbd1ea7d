#pragma once

#include <buffered_contours/core/executor.hpp>
#include <buffered_contours/estimators/detail/sampled/sample_stream.hpp>
#include <buffered_contours/estimators/draw_sample.hpp>

#include <functional>
#include <stdexcept>
#include <utility>

namespace buffered_contours::detail {

template <int N>
void read_blocks(bound_sampler<N> sampler, const std::function<bool(const point_set<N>&)>& visit,
                 const execution_options& options) {
    sample_stream<N>{std::move(sampler)}.read(detail::workers_of(options),
                                              [&](const sample_block<N>& block, std::size_t) {
                                                  if (block.invalid_weight > 0)
                                                      throw std::domain_error{block.invalid_reason};
                                                  return visit(block.points);
                                              });
}

}  // namespace buffered_contours::detail
