#pragma once

#include <boost/version.hpp>

#include <version>

#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
#error "buffered_contours needs NaN and infinity: add -fno-finite-math-only after -ffast-math or -Ofast"
#endif

#if defined(min) || defined(max)
#error "min or max is a macro: define NOMINMAX before <windows.h>, or include <buffered_contours/contour.hpp> first"
#endif

// Each function that is not inlined takes three sections, and the assembler limits their number and their names'
// length.
#if defined(__MINGW32__) && !defined(__clang__) && !defined(__OPTIMIZE__) && !defined(BUFFERED_CONTOURS_COMPILED)
#pragma message "buffered_contours: if the file is too big, add -Og -Wa,-mbig-obj, or link buffered_contours::compiled"
#endif

// Before 1.81, Boost asks libc++ for std::unary_function, which C++17 removed.
#if defined(_LIBCPP_VERSION) && BOOST_VERSION < 108100 && !defined(BOOST_NO_CXX98_FUNCTION_BASE)
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif

// The two ways to build the library.
//
// Header-only, the default: each header ends by including its definitions, from impl/*.ipp.
// Compiled: the target buffered_contours::compiled defines BUFFERED_CONTOURS_COMPILED, and src/ builds those
// definitions once. The templates are built there for two, three and run-time dimensions.
#ifdef BUFFERED_CONTOURS_COMPILED
#define BUFFERED_CONTOURS_INLINE
/// Says that the compiled library has a function template, given a macro that writes its signature for a dimension.
#define BUFFERED_CONTOURS_PRECOMPILED(signature) \
    extern template signature(2);                \
    extern template signature(3);                \
    extern template signature(Eigen::Dynamic)
#else
#define BUFFERED_CONTOURS_INLINE inline
#define BUFFERED_CONTOURS_PRECOMPILED(signature) static_assert(true)
#endif
