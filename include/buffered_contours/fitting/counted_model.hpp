#pragma once

#include <buffered_contours/detail/config.hpp>
#include <buffered_contours/fitting/fitted_model.hpp>

namespace buffered_contours {

/// A model, and the probability at which its contours have a wanted return period.
struct counted_model {
    fitted_model model{};
    double exceedance_probability = 0;
};

/// For contours of any kind that count storms, as in `iform(own.model, own.exceedance_probability)`. The probability is
/// m Pe, where a storm has m states above the first variable's level. In the default fit, each variable's tail is also
/// made that of its own storm peaks. Throws std::domain_error if the record showed no storms, or too few for so
/// short a return period.
counted_model by_storms(const fitted_model& model, double exceedance_probability);

}  // namespace buffered_contours

#ifndef BUFFERED_CONTOURS_COMPILED
#include <buffered_contours/fitting/impl/counted_model.ipp>
#endif
