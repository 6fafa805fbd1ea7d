find_package(CLI11 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(muparser CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)

set(modelling families.cpp find_contours.cpp model_file.cpp model_variable.cpp write_sample.cpp)
set(in_and_out arguments.cpp formula.cpp main.cpp output_files.cpp report.cpp write_contours.cpp)
add_executable(bcontour ${modelling} ${in_and_out})
target_link_libraries(bcontour PRIVATE buffered_contours_own_code CLI11::CLI11 fmt::fmt muparser::muparser
                                       nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)

# Eigen and Boost take most of each file's time to compile, so the files are built as two units.
set_target_properties(bcontour PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${modelling} PROPERTIES UNITY_GROUP modelling)
set_source_files_properties(${in_and_out} PROPERTIES UNITY_GROUP in_and_out)

install(TARGETS bcontour OPTIONAL)
