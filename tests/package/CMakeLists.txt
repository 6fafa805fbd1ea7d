# A user's project: with SOURCE it takes the library as a subproject, and otherwise as an installed package.
cmake_minimum_required(VERSION 3.23)
project(consumer LANGUAGES CXX)

if(SOURCE)
    set(BUILD_TESTING ON)
    add_subdirectory(${SOURCE} buffered_contours)
    if(TARGET bcontour OR TARGET library_tests)
        message(FATAL_ERROR "A subproject must bring in the library alone")
    endif()
else()
    find_package(buffered_contours 0.1 CONFIG REQUIRED)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE buffered_contours::buffered_contours)
