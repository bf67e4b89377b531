# Finds a dependency, or stops with a message that tells a missing one from one of the wrong version.
#
# Both commands take these:
#
#   DEBIAN   what Debian calls the package, or the packages
#   PART     the SCENESOUND_WITH_ option that makes the build do without it, if there is one

find_package(PkgConfig REQUIRED)

function(scenesound_stop_for_dependency cause remedy part)
    if(part)
        string(APPEND remedy ", or configure with -DSCENESOUND_WITH_${part}=OFF")
    endif()
    message(FATAL_ERROR "${cause}. ${remedy}.")
endfunction()

function(scenesound_stop_for_missing name debian part)
    list(JOIN debian ", " debian)
    scenesound_stop_for_dependency("${name} is missing" "Install what Debian calls ${debian}" "${part}")
endfunction()

function(scenesound_stop_for_version name found needed part)
    scenesound_stop_for_dependency("${name} ${found} is installed, but scenesound needs ${needed}"
        "Name the prefix of such a version in CMAKE_PREFIX_PATH" "${part}")
endfunction()

# scenesound_require_modules(<target> <module>... DEBIAN <package>... [PART <part>])
#
# Makes PkgConfig::<target> of pkg-config's modules. One may be named twice, with a bound each time:
# libre>=1.1 libre<3. A call that has succeeded is not repeated in the same build directory.
function(scenesound_require_modules target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" PART DEBIAN)
    pkg_check_modules(${target} QUIET IMPORTED_TARGET ${arg_UNPARSED_ARGUMENTS})
    if(${target}_FOUND)
        return()
    endif()

    foreach(module IN LISTS arg_UNPARSED_ARGUMENTS)
        string(REGEX MATCH "^([^<>=]+)([<>=]*)(.*)$" ignored ${module})
        set(name ${CMAKE_MATCH_1})
        set(relation ${CMAKE_MATCH_2})
        set(bound ${CMAKE_MATCH_3})

        pkg_check_modules(ANY_${name} QUIET ${name})
        pkg_check_modules(FITTING_${name} QUIET ${module})
        set(found ${ANY_${name}_VERSION})
        set(fits ${FITTING_${name}_FOUND})
        unset(ANY_${name}_FOUND CACHE) # So that the next run looks again.
        unset(FITTING_${name}_FOUND CACHE)

        if(NOT found)
            scenesound_stop_for_missing(${name} "${arg_DEBIAN}" "${arg_PART}")
        elseif(NOT fits AND relation STREQUAL "<")
            scenesound_stop_for_version(${name} ${found} "a version before ${bound}" "${arg_PART}")
        elseif(NOT fits)
            scenesound_stop_for_version(${name} ${found} "${bound} or later" "${arg_PART}")
        endif()
    endforeach()

    # Each will do alone, so only pkg-config can say what is wrong.
    pkg_check_modules(${target} REQUIRED IMPORTED_TARGET ${arg_UNPARSED_ARGUMENTS})
endfunction()

# scenesound_require_package(<name> [VERSIONS <version>...] DEBIAN <package> [PART <part>])
#
# For a library that installs a CMake configuration. Most of those refuse any major version but
# their own, so VERSIONS has the earliest that will do of each, with the preferred one first.
function(scenesound_require_package name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" PART "DEBIAN;VERSIONS")
    set(${name}_FOUND FALSE) # A project that embeds this one may have found another version.
    if(NOT arg_VERSIONS)
        find_package(${name} QUIET NO_MODULE)
    endif()
    foreach(version IN LISTS arg_VERSIONS)
        if(NOT ${name}_FOUND)
            find_package(${name} ${version} QUIET NO_MODULE)
        endif()
    endforeach()

    if(${name}_FOUND)
        set(${name}_VERSION_MAJOR ${${name}_VERSION_MAJOR} PARENT_SCOPE)
    elseif(NOT ${name}_CONSIDERED_VERSIONS)
        scenesound_stop_for_missing(${name} "${arg_DEBIAN}" "${arg_PART}")
    elseif(${name}_DIR)
        # Its version will do, but it lacks something of its own. Let it say what.
        find_package(${name} REQUIRED NO_MODULE)
    else()
        list(GET ${name}_CONSIDERED_VERSIONS 0 found)
        list(SORT arg_VERSIONS COMPARE NATURAL)
        list(JOIN arg_VERSIONS " or " needed)
        scenesound_stop_for_version(${name} ${found} "version ${needed}" "${arg_PART}")
    endif()
endfunction()
