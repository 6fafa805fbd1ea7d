include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/buffered_contours)
# INCLUDES serves users whose CMake is too old for file sets.
install(TARGETS buffered_contours EXPORT buffered_contours-targets FILE_SET HEADERS
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT buffered_contours-targets NAMESPACE buffered_contours:: DESTINATION ${package_folder})
# A program written for one release works with every later one.
write_basic_package_version_file(${PROJECT_BINARY_DIR}/buffered_contours-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES ${CMAKE_CURRENT_LIST_DIR}/buffered_contours-config.cmake
              ${PROJECT_BINARY_DIR}/buffered_contours-config-version.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/buffered_contours)
