cmake_minimum_required(VERSION 3.23)

file(STRINGS include/buffered_contours/version.hpp version_line REGEX "version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(buffered_contours VERSION ${version} DESCRIPTION "Classical and buffered environmental contours" LANGUAGES CXX)

# Unless they are asked for, the tool and the tests are built only where their packages are at hand.
function(buffered_contours_option name description)
    set(found ${PROJECT_IS_TOP_LEVEL})
    foreach(package ${ARGN})
        if(found AND NOT DEFINED ${name})
            find_package(${package} QUIET)
            if(NOT ${package}_FOUND)
                message(STATUS "${name} is off, since ${package} was not found")
                set(found OFF)
            endif()
        endif()
    endforeach()
    option(${name} ${description} ${found})
endfunction()

# A parent project's BUILD_TESTING is about its own tests, so a subproject neither sets nor follows it.
if(PROJECT_IS_TOP_LEVEL)
    buffered_contours_option(BUILD_TESTING "Build the tests" doctest)
endif()
buffered_contours_option(BUFFERED_CONTOURS_BUILD_EXAMPLES "Build the example programs and bcontour"
                CLI11 fmt muparser nlohmann_json tomlplusplus ZLIB)
option(BUFFERED_CONTOURS_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(BUFFERED_CONTOURS_NATIVE "Build bcontour and the benchmarks for this processor alone" OFF)

find_package(Boost 1.74 CONFIG REQUIRED)
find_package(Threads REQUIRED)
# Asking for 3.4 would reject Eigen 5, and asking for a range would reject 3.4.0.
find_package(Eigen3 CONFIG REQUIRED)
if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "buffered_contours needs Eigen 3.4 or later, but found ${Eigen3_VERSION}")
endif()

add_library(buffered_contours INTERFACE)
add_library(buffered_contours::buffered_contours ALIAS buffered_contours)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS include/*.hpp)
target_sources(buffered_contours INTERFACE FILE_SET HEADERS BASE_DIRS include FILES ${headers})
target_compile_features(buffered_contours INTERFACE cxx_std_20)
# Figures have text beyond ASCII, and the templates overflow an ordinary object file.
target_compile_options(buffered_contours INTERFACE "$<$<COMPILE_LANG_AND_ID:CXX,MSVC>:/utf-8;/bigobj>")
target_link_libraries(buffered_contours INTERFACE Boost::headers Eigen3::Eigen Threads::Threads)

include(packaging/install.cmake)

if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    set(CMAKE_CXX_EXTENSIONS OFF)
    set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
    endif()
endif()

include(packaging/own_code.cmake)

if(BUFFERED_CONTOURS_BUILD_EXAMPLES)
    add_subdirectory(examples)
endif()
if(PROJECT_IS_TOP_LEVEL AND BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
if(BUFFERED_CONTOURS_BUILD_BENCHMARKS)
    add_subdirectory(benchmarks)
endif()
