cmake_minimum_required(VERSION 3.23)
project(test_package LANGUAGES CXX)

find_package(buffered_contours CONFIG REQUIRED)
add_executable(wind_sea ../../../examples/wind_sea.cpp)
target_link_libraries(wind_sea PRIVATE buffered_contours::buffered_contours)
