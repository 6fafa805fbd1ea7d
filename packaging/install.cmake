include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/buffered_contours)
# INCLUDES serves users whose CMake is too old for file sets.
install(TARGETS buffered_contours EXPORT buffered_contours-targets FILE_SET HEADERS
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT buffered_contours-targets NAMESPACE buffered_contours:: DESTINATION ${package_folder})

# Each other target has a file of its own, which is loaded only if all that it needs is there. An archive that has not
# been built is left out, so that the headers can be installed with nothing to build.
foreach(part compiled compiled_model_files compiled_json compiled_netcdf)
    if(BUFFERED_CONTOURS_BUILD_COMPILED AND TARGET buffered_contours_${part})
        install(TARGETS buffered_contours_${part} EXPORT buffered_contours_${part}-part OPTIONAL)
        install(EXPORT buffered_contours_${part}-part NAMESPACE buffered_contours:: DESTINATION ${package_folder})
    endif()
endforeach()

configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/buffered_contours-config.cmake.in
                              ${PROJECT_BINARY_DIR}/buffered_contours-config.cmake
                              INSTALL_DESTINATION ${package_folder} PATH_VARS CMAKE_INSTALL_LIBDIR NO_SET_AND_CHECK_MACRO)
# A program written for one release works with every later one.
write_basic_package_version_file(${PROJECT_BINARY_DIR}/buffered_contours-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/buffered_contours-config.cmake
              ${PROJECT_BINARY_DIR}/buffered_contours-config-version.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/buffered_contours)
