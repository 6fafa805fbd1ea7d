find_package(CLI11 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(ZLIB REQUIRED)

add_executable(bcontour arguments.cpp command_flags.cpp commands.cpp input.cpp main.cpp output_files.cpp outputs.cpp
                        study_options.cpp system.cpp terminal.cpp unpacker.cpp)
target_link_libraries(bcontour PRIVATE buffered_contours_objects buffered_contours_model_files_objects
                                       buffered_contours_json_objects buffered_contours_own_code CLI11::CLI11 fmt::fmt ZLIB::ZLIB)

# Where it can, the tool loads netCDF-C only once it meets such a file, so it builds that component for itself.
if(TARGET buffered_contours::netcdf)
    get_target_property(kind netCDF::netcdf TYPE)
    if(UNIX AND kind STREQUAL "SHARED_LIBRARY")
        set(component ${PROJECT_SOURCE_DIR}/src/formats/netcdf.cpp)
        target_sources(bcontour PRIVATE ${component})
        set_source_files_properties(${component} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O1 COMPILE_DEFINITIONS
            "BUFFERED_CONTOURS_NETCDF_NAMES=\"$<TARGET_SONAME_FILE:netCDF::netcdf>\",\"$<TARGET_SONAME_FILE_NAME:netCDF::netcdf>\"")
        target_compile_definitions(bcontour PRIVATE BUFFERED_CONTOURS_COMPILED_NETCDF)
        target_include_directories(bcontour SYSTEM PRIVATE $<TARGET_PROPERTY:netCDF::netcdf,INTERFACE_INCLUDE_DIRECTORIES>)
        target_link_libraries(bcontour PRIVATE ${CMAKE_DL_LIBS})
    else()
        target_link_libraries(bcontour PRIVATE buffered_contours_netcdf_objects)
    endif()
endif()

# It holds no calculation, so it is built as one unit and without optimisation. Its objects are linked after the library's.
set_target_properties(bcontour PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_options(bcontour PRIVATE ${unoptimised})

if(BUFFERED_CONTOURS_INSTALL)
    install(TARGETS bcontour OPTIONAL)
endif()
