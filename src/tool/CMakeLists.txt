find_package(CLI11 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(bcontour ${sources})
target_link_libraries(bcontour PRIVATE buffered_contours_objects buffered_contours_model_files_objects
                                       buffered_contours_json_objects buffered_contours_own_code CLI11::CLI11 fmt::fmt ZLIB::ZLIB)
if(BUFFERED_CONTOURS_NETCDF)
    target_link_libraries(bcontour PRIVATE buffered_contours_netcdf_objects)
endif()

# It holds no calculation, so it is built as one unit and without optimisation. Its objects are linked after the library's.
set_target_properties(bcontour PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_options(bcontour PRIVATE ${unoptimised})

if(BUFFERED_CONTOURS_INSTALL)
    install(TARGETS bcontour OPTIONAL COMPONENT tool)
    if(PROJECT_IS_TOP_LEVEL AND NOT BUFFERED_CONTOURS_NATIVE)
        include(${PROJECT_SOURCE_DIR}/packaging/tool_package.cmake)
    endif()
endif()
