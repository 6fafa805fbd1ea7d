# pip shows little of a failed build, so all that is missing is named at once, with how to get it.
set(missing)
foreach(entry Eigen3:libeigen3-dev Boost:libboost-dev muparser:libmuparser-dev tomlplusplus:libtomlplusplus-dev
              nlohmann_json:nlohmann-json3-dev FastFloat:libfast-float-dev pugixml:libpugixml-dev)
    string(REPLACE ":" ";" entry ${entry})
    list(POP_FRONT entry package)
    find_package(${package} CONFIG QUIET)
    if(NOT ${package}_FOUND)
        list(APPEND missing ${entry})
    endif()
endforeach()
if("utf8cpp" IN_LIST missing_packages)
    list(APPEND missing libutfcpp-dev)
endif()
if(missing)
    list(JOIN missing " " missing)
    message(FATAL_ERROR "buffered_contours needs some C++ libraries to be built. On Debian or Ubuntu, run\n"
                        "  apt-get install ${missing}\nElsewhere, install the same libraries, and try again.")
endif()
