set(examples swell wind_sea own_distribution own_estimator own_method own_form waves_and_wind sea_wall site_report
             model_study long_term_response design_basis mooring flooding)
find_package(NLopt CONFIG QUIET)
if(NLopt_FOUND)
    list(APPEND examples beam_bar)
endif()

foreach(example ${examples})
    add_executable(${example} ${example}.cpp)
    target_link_libraries(${example} PRIVATE buffered_contours::compiled buffered_contours_own_code)
    # They finish in seconds as they are, and optimising would double the time to build them.
    target_compile_options(${example} PRIVATE ${unoptimised})
endforeach()
target_link_libraries(model_study PRIVATE buffered_contours::compiled_model_files buffered_contours::compiled_json)
if(NLopt_FOUND)
    target_link_libraries(beam_bar PRIVATE ${NLOPT_LIBRARIES})
endif()
