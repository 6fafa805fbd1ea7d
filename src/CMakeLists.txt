# buffered_contours::compiled: the library's definitions, built once. It is built only if it is linked or installed.

add_library(buffered_contours_compiled_mode INTERFACE)
target_link_libraries(buffered_contours_compiled_mode INTERFACE buffered_contours)
target_compile_definitions(buffered_contours_compiled_mode INTERFACE BUFFERED_CONTOURS_COMPILED ${native_definitions})

# Each unit compiles Eigen's templates anew, so the files are built as a few large ones. To work on one file of the
# library, configure with -DCMAKE_UNITY_BUILD=OFF.
set(as_units ON)
if(DEFINED CMAKE_UNITY_BUILD)
    set(as_units ${CMAKE_UNITY_BUILD})
endif()
set_source_files_properties(by_dimension/contours.cpp by_dimension/sampled_methods.cpp core.cpp geometry.cpp
                            importance.cpp quadrature.cpp PROPERTIES UNITY_GROUP contours)
set_source_files_properties(analysis.cpp audit.cpp fitting.cpp regions.cpp reliability.cpp response.cpp
                            PROPERTIES UNITY_GROUP studies)
set_source_files_properties(readers.cpp writers.cpp PROPERTIES UNITY_GROUP text)

function(buffered_contours_objects name)
    add_library(${name} OBJECT EXCLUDE_FROM_ALL ${ARGN})
    target_link_libraries(${name} PUBLIC buffered_contours_compiled_mode PRIVATE buffered_contours_tuned_code)
    # Position-independent code would otherwise inline no function that the library exports.
    target_compile_options(${name} PRIVATE $<$<AND:$<CXX_COMPILER_ID:GNU>,$<PLATFORM_ID:Linux>>:-fno-semantic-interposition>)
    # With no optimisation at all, a unit is too big for MinGW's assembler.
    if(MINGW)
        target_compile_options(${name} PRIVATE $<$<OR:$<CONFIG:Debug>,$<CONFIG:>>:-Og>)
    endif()
    set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON UNITY_BUILD ${as_units} UNITY_BUILD_MODE GROUP)
endfunction()

# Usage: buffered_contours_archive(NAME OBJECT_LIBRARY...) makes buffered_contours::NAME.
function(buffered_contours_archive name)
    list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_OBJECTS:\\0>")
    add_library(buffered_contours_${name} STATIC ${ARGN})
    add_library(buffered_contours::${name} ALIAS buffered_contours_${name})
    set_target_properties(buffered_contours_${name} PROPERTIES EXPORT_NAME ${name} LINKER_LANGUAGE CXX)
    if(NOT BUFFERED_CONTOURS_BUILD_COMPILED)
        set_target_properties(buffered_contours_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
endfunction()

# All that run-time dimensions need. bcontour links these objects alone, so as not to wait for the rest.
file(GLOB by_dimension CONFIGURE_DEPENDS by_dimension/*.cpp)
file(GLOB shared CONFIGURE_DEPENDS *.cpp)
buffered_contours_objects(buffered_contours_objects ${by_dimension} ${shared})
# The preprocessor cannot read Eigen::Dynamic, which is -1.
target_compile_definitions(buffered_contours_objects PRIVATE BUFFERED_CONTOURS_DIMENSION=-1)
foreach(dimension 2 3)
    buffered_contours_objects(buffered_contours_objects_${dimension} ${by_dimension})
    target_compile_definitions(buffered_contours_objects_${dimension} PRIVATE BUFFERED_CONTOURS_DIMENSION=${dimension})
endforeach()

buffered_contours_archive(compiled buffered_contours_objects buffered_contours_objects_2 buffered_contours_objects_3)
target_link_libraries(buffered_contours_compiled PUBLIC buffered_contours)
target_compile_definitions(buffered_contours_compiled INTERFACE BUFFERED_CONTOURS_COMPILED ${native_definitions})

foreach(component ${components})
    string(TOUPPER BUFFERED_CONTOURS_COMPILED_${component} definition)
    buffered_contours_objects(buffered_contours_${component}_objects formats/${component}.cpp)
    target_link_libraries(buffered_contours_${component}_objects PUBLIC buffered_contours_${component})
    target_compile_definitions(buffered_contours_${component}_objects PUBLIC ${definition})
    buffered_contours_archive(compiled_${component} buffered_contours_${component}_objects)
    target_link_libraries(buffered_contours_compiled_${component} PUBLIC buffered_contours_compiled buffered_contours_${component})
    target_compile_definitions(buffered_contours_compiled_${component} INTERFACE ${definition})
endforeach()
