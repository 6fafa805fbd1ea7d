include(CMakeFindDependencyMacro)

find_dependency(Boost 1.74 CONFIG)
find_dependency(Threads)
# Asking for 3.4 would reject Eigen 5, and asking for a range would reject 3.4.0.
find_dependency(Eigen3 CONFIG)
if(Eigen3_VERSION VERSION_LESS 3.4)
    set(buffered_contours_FOUND FALSE)
    set(buffered_contours_NOT_FOUND_MESSAGE "It needs Eigen 3.4 or later, but found ${Eigen3_VERSION}")
    return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/buffered_contours-targets.cmake)
