find_package(benchmark CONFIG REQUIRED)
find_library(QHULL_LIBRARY qhull_r REQUIRED)

add_executable(benchmarks cases.cpp main.cpp records.cpp)
target_link_libraries(benchmarks PRIVATE buffered_contours_own_code benchmark::benchmark ${QHULL_LIBRARY})
target_include_directories(benchmarks PRIVATE ${PROJECT_SOURCE_DIR}/tests/support)

add_executable(holdout holdout.cpp)
target_link_libraries(holdout PRIVATE buffered_contours_own_code)
