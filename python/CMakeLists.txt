# The Python package's compiled part. pip builds it through scikit-build-core, which sets SKBUILD. Otherwise the package
# is put together in the build folder, for the tests.
find_package(Python 3.11 COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
    message(FATAL_ERROR "The package needs Python 3.11 or later, with its headers. On Debian: apt-get install python3-dev")
endif()
if(NOT SKBUILD)
    execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_STATIC NB_SUPPRESS_WARNINGS binding/module.cpp)
target_link_libraries(_core PRIVATE buffered_contours_objects buffered_contours_model_files_objects
                                    buffered_contours_json_objects buffered_contours_own_code)

if(SKBUILD)
    install(TARGETS _core LIBRARY DESTINATION buffered_contours COMPONENT python)
    if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
        # Another module's copy of Eigen or of this library, built with other flags, must not take the place of ours.
        file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/exports.map "{ global: PyInit__core; local: *; };")
        target_link_options(_core PRIVATE LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map)
        set_target_properties(_core PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
    endif()
else()
    set(package ${CMAKE_CURRENT_BINARY_DIR}/buffered_contours)
    set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
    file(MAKE_DIRECTORY ${package})
    file(GLOB layer CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/buffered_contours buffered_contours/*.py)
    foreach(name ${layer})
        file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/buffered_contours/${name} ${package}/${name} SYMBOLIC COPY_ON_ERROR)
    endforeach()
    if(BUILD_TESTING)
        add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest ${PROJECT_SOURCE_DIR}/tests/python
                                     ${PROJECT_SOURCE_DIR}/tests/compatibility)
        set_tests_properties(python PROPERTIES ENVIRONMENT
            "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};BUFFERED_CONTOURS_TOOL=$<TARGET_FILE:bcontour>")
    endif()
endif()
