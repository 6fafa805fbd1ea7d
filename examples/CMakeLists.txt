add_subdirectory(bcontour)

foreach(example swell wind_sea own_distribution own_form waves_and_wind)
    add_executable(${example} ${example}.cpp)
    target_link_libraries(${example} PRIVATE buffered_contours_own_code)
    # They finish in seconds as they are, and optimising would double the time to build them.
    target_compile_options(${example} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-O0>)
endforeach()
