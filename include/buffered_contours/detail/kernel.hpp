#pragma once

// Marks an inner loop. In a large program g++ runs out of its allowance for inlining, and each Eigen expression becomes
// a call.
#if __has_cpp_attribute(gnu::flatten)
#define BUFFERED_CONTOURS_KERNEL [[gnu::flatten, gnu::noinline]]
#else
#define BUFFERED_CONTOURS_KERNEL
#endif
