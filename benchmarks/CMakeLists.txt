find_package(benchmark CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_library(QHULL_LIBRARY qhull_r REQUIRED)

add_executable(benchmarks design_basis.cpp from_file.cpp geometry.cpp main.cpp methods.cpp records.cpp suite.cpp textbook.cpp)
target_link_libraries(benchmarks PRIVATE buffered_contours::compiled_model_files buffered_contours_tuned_code
                                         benchmark::benchmark fmt::fmt ${QHULL_LIBRARY})
target_include_directories(benchmarks PRIVATE ${PROJECT_SOURCE_DIR}/tests/support)
target_compile_definitions(benchmarks PRIVATE REFERENCE_FOLDER="${PROJECT_SOURCE_DIR}/tests/reference")
# Eigen takes most of each file's time to compile.
set_target_properties(benchmarks PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

add_executable(sort sort.cpp)
target_link_libraries(sort PRIVATE buffered_contours_own_code)

add_executable(coverage coverage.cpp)
target_link_libraries(coverage PRIVATE buffered_contours::compiled buffered_contours_own_code)
target_include_directories(coverage PRIVATE ${PROJECT_SOURCE_DIR}/tests/support)

find_package(Threads REQUIRED)
add_executable(honesty honesty.cpp)
target_link_libraries(honesty PRIVATE buffered_contours::compiled buffered_contours_own_code Threads::Threads)

if(TARGET buffered_contours::compiled_netcdf)
    add_executable(grid grid.cpp)
    target_link_libraries(grid PRIVATE buffered_contours::compiled_netcdf buffered_contours_own_code)
endif()
