#pragma once

// All that a contour from a model or a sample needs. Published sites are under models/, and files under io/.

#include <buffered_contours/detail/hide_macros.hpp>

// IWYU pragma: begin_exports
#include <buffered_contours/contours/contour.hpp>
#include <buffered_contours/contours/scaling.hpp>
#include <buffered_contours/contours/sections.hpp>
#include <buffered_contours/core/return_period.hpp>
#include <buffered_contours/distributions/boost_univariate.hpp>
#include <buffered_contours/distributions/dynamic_hierarchical.hpp>
#include <buffered_contours/distributions/exponentiated_weibull.hpp>
#include <buffered_contours/distributions/extreme_value.hpp>
#include <buffered_contours/distributions/gaussian_copula.hpp>
#include <buffered_contours/distributions/generalised_gamma.hpp>
#include <buffered_contours/distributions/generalised_pareto.hpp>
#include <buffered_contours/distributions/hierarchical.hpp>
#include <buffered_contours/distributions/mixture.hpp>
#include <buffered_contours/distributions/multivariate_normal.hpp>
#include <buffered_contours/distributions/multivariate_student_t.hpp>
#include <buffered_contours/distributions/normal.hpp>
#include <buffered_contours/distributions/one_of.hpp>
#include <buffered_contours/distributions/spliced.hpp>
#include <buffered_contours/distributions/split_lognormal.hpp>
#include <buffered_contours/distributions/stored_sample.hpp>
#include <buffered_contours/distributions/student_t.hpp>
#include <buffered_contours/distributions/uniform.hpp>
#include <buffered_contours/distributions/weibull.hpp>
#include <buffered_contours/estimators/draw_sample.hpp>
#include <buffered_contours/geometry/polygon.hpp>
#include <buffered_contours/version.hpp>
// IWYU pragma: end_exports

#include <buffered_contours/detail/restore_macros.hpp>
