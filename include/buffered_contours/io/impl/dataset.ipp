#pragma once

#include <buffered_contours/io/dataset.hpp>
#include <buffered_contours/io/detail/dataset/dataset_source.hpp>

#include <memory>
#include <utility>

namespace buffered_contours::detail {

BUFFERED_CONTOURS_INLINE std::shared_ptr<const column_source> columns_in(dataset arrays,
                                                                         const record_options& options) {
    return std::make_shared<dataset_source>(std::move(arrays), options);
}

}  // namespace buffered_contours::detail
