find_package(doctest CONFIG REQUIRED)
find_library(QHULL_LIBRARY NAMES qhull_r qhullstatic_r REQUIRED)

add_library(test_main STATIC support/main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest buffered_contours_own_code)
target_compile_definitions(test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                                            REFERENCE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/reference")

# Each folder is one program, FOLDER_tests, and one test of its own name. Eigen takes most of a file's time to compile,
# so a program's files are built as one.
function(add_test_program program pattern)
    file(GLOB sources CONFIGURE_DEPENDS ${pattern})
    add_executable(${program} ${sources})
    target_link_libraries(${program} PRIVATE test_main ${ARGN})
    target_compile_options(${program} PRIVATE ${unoptimised})
    set_target_properties(${program} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# It comes first, since it is the longest to compile.
add_executable(header_only_tests compatibility/header_only.cpp)
target_link_libraries(header_only_tests PRIVATE buffered_contours_own_code)
target_compile_options(header_only_tests PRIVATE ${unoptimised})
add_test(NAME header_only COMMAND header_only_tests)
set_tests_properties(header_only PROPERTIES PASS_REGULAR_EXPRESSION "classical: T from 6.43 .*expectile: radius 1.7.*crest: 16.76")
# A definition that is not inline would stop two files that include its header from linking. nm marks those T, D or B.
if(UNIX)
    add_test(NAME header_only_links
             COMMAND sh -c [["$0" --demangle "$1" >symbols.txt && ! grep -E ' [TDBR] buffered_contours::' symbols.txt]]
                     ${CMAKE_NM} $<TARGET_OBJECTS:header_only_tests>)
endif()

add_custom_target(folder_tests)
foreach(folder core distributions sampling estimators geometry contours reliability rosenblatt response simulator fitting io)
    add_test_program(${folder}_tests ${folder}/*.cpp buffered_contours::compiled ${QHULL_LIBRARY})
    target_compile_options(${folder}_tests PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-Og>)
    add_test(NAME ${folder} COMMAND ${folder}_tests --test-suite=${folder})
    add_dependencies(folder_tests ${folder}_tests)
endforeach()

if(TARGET buffered_contours::compiled_model_files AND TARGET buffered_contours::compiled_json)
    add_test_program(analysis_tests analysis/*.cpp buffered_contours::compiled_model_files buffered_contours::compiled_json)
    add_test(NAME analysis COMMAND analysis_tests)
    add_dependencies(folder_tests analysis_tests)
    add_test_program(threads_tests threads/*.cpp buffered_contours_objects buffered_contours_model_files_objects)
    add_test(NAME threads COMMAND threads_tests)
endif()

# The public measurements are not part of the project. Without their folder, the test shows as skipped.
function(add_data_test name program)
    add_test(NAME ${name} COMMAND sh -c [[test -d "$BUFFERED_CONTOURS_DATA" || exit 77; exec "$0" --test-suite=data]]
                                  $<TARGET_FILE:${program}>)
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()
add_data_test(io_on_public_data io_tests)
add_data_test(fitting_on_public_data fitting_tests)

if(NOT MSVC)
    add_test(NAME compile_errors
             COMMAND ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_CXX_COMPILER}
                     "-DINCLUDES=$<TARGET_PROPERTY:test_main,INCLUDE_DIRECTORIES>"
                     -P ${CMAKE_CURRENT_SOURCE_DIR}/compile_errors/check.cmake)
endif()
# packaging/check takes the other ways, each of which builds the library again.
foreach(way subproject built)
    add_test(NAME package_${way}
             COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DCOMPILER=${CMAKE_CXX_COMPILER} -DGENERATOR=${CMAKE_GENERATOR}
                     -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILT=${PROJECT_BINARY_DIR}
                     -DWORK=${CMAKE_CURRENT_BINARY_DIR}/package/${way}
                     -P ${CMAKE_CURRENT_SOURCE_DIR}/package/check.cmake)
endforeach()
add_test(NAME package_structure COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
                                        -P ${CMAKE_CURRENT_SOURCE_DIR}/package/structure.cmake)

# The tool's tests run it through a POSIX shell.
if(BUFFERED_CONTOURS_BUILD_EXAMPLES AND UNIX)
    find_package(nlohmann_json CONFIG REQUIRED)
    file(GLOB sources CONFIGURE_DEPENDS tool/*.cpp)
    if(NOT TARGET buffered_contours::compiled_netcdf)
        list(FILTER sources EXCLUDE REGEX "/netcdf_test.cpp$")
    endif()
    add_executable(tool_tests ${sources})
    target_link_libraries(tool_tests PRIVATE test_main nlohmann_json::nlohmann_json)
    target_compile_definitions(tool_tests PRIVATE BCONTOUR="$<TARGET_FILE:bcontour>")
    target_compile_options(tool_tests PRIVATE ${unoptimised})
    set_target_properties(tool_tests PROPERTIES UNITY_BUILD ON)
    add_dependencies(tool_tests bcontour)
    add_test(NAME tool COMMAND tool_tests --test-suite=tool)
    add_data_test(tool_on_public_data tool_tests)
    add_test(NAME compatible_commands COMMAND tool_tests --test-suite=stored)
    add_test(NAME manual COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual/check $<TARGET_FILE_DIR:bcontour>)
    add_test(NAME package_tool
             COMMAND sh -c [["$0" --install . --prefix tests/prefix >/dev/null && tests/prefix/bin/bcontour --version]]
                     ${CMAKE_COMMAND} WORKING_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

if(BUFFERED_CONTOURS_BUILD_EXAMPLES)
    # The expected figures are the reference tables', and for the current, an integral over the tide's phase.
    function(add_example_test example expected)
        add_test(NAME example_${example} COMMAND ${example} ${ARGN})
        set_tests_properties(example_${example} PROPERTIES PASS_REGULAR_EXPRESSION ${expected})
    endfunction()
    add_example_test(wind_sea "largest Hs: 11.2554 m, buffered 12.2928 m")
    add_example_test(swell "classical: T from 6.43 .*buffered: T from 6.25 .*a-factor: T from 6.88 ")
    add_example_test(own_distribution "monte-carlo: along the stream 1.2 ")
    add_example_test(own_estimator "expectile: radius 1\\.[678].*expectile: radius 1\\.[678]")
    add_example_test(own_method "normal-fit, classical: 3\\.1.*normal-fit, buffered: 3\\.4.*taken to be normal")
    add_example_test(own_form "fitted: 50-year Hs 1[12]\\.[0-9] m")
    add_example_test(model_study [["margin":1\.7446.*"margin":0\.7071]] ${PROJECT_SOURCE_DIR}/examples/models/wind_sea.toml)
    add_example_test(waves_and_wind "largest Hs: 16.1 m")
    add_example_test(long_term_response "crest: 16.8 m, buffered 17.7 m.*the 0.831 fractile at Hs 16.4 m.*response: 29.2 m")
    add_example_test(design_basis "10 m/s: normal Hs 2.926, severe 8.18.*composite, rule plain +4.17 years")
    # An integral over Hs gives 8.498 m and 9.151 m. The published cost is 2743.
    add_example_test(sea_wall "full calculation: crest 8\\.(49|50) .*full buffered calculation: crest 9\\.1[4-6] .*No multiple")
    add_example_test(mooring "runs: 4[5-9].. kN.*exact: 4[5-9].. kN")
    add_test(NAME example_flooding
             COMMAND sh -c [[test -d "$BUFFERED_CONTOURS_DATA" || exit 77
                             gunzip <"$BUFFERED_CONTOURS_DATA/sites/miami_s22.csv.gz" >miami.csv && "$0" miami.csv | grep "classical.*once in \(49\|50\|51\) years"]]
                     $<TARGET_FILE:flooding>)
    set_tests_properties(example_flooding PROPERTIES SKIP_RETURN_CODE 77)
    if(TARGET beam_bar)
        add_example_test(beam_bar "cost 27[2-6][0-9]")
    endif()
endif()
