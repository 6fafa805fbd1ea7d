// Fits, storms and confidence bands.
#include <buffered_contours/fitting/impl/bootstrap.ipp>
#include <buffered_contours/fitting/impl/check_coverage.ipp>
#include <buffered_contours/fitting/impl/check_fit.ipp>
#include <buffered_contours/fitting/impl/counted_model.ipp>
#include <buffered_contours/fitting/impl/dependence.ipp>
#include <buffered_contours/fitting/impl/extremes.ipp>
#include <buffered_contours/fitting/impl/family.ipp>
#include <buffered_contours/fitting/impl/fit_distribution.ipp>
#include <buffered_contours/fitting/impl/fit_model.ipp>
#include <buffered_contours/fitting/impl/fitted_model.ipp>
#include <buffered_contours/fitting/impl/ranked_sample.ipp>
#include <buffered_contours/fitting/impl/recipes.ipp>
#include <buffered_contours/fitting/impl/second_opinion.ipp>
#include <buffered_contours/fitting/impl/storm_tail.ipp>
#include <buffered_contours/fitting/impl/storms.ipp>
