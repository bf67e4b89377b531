# Gives a target the project's language level, warnings and sanitizers. None of it reaches a host.
function(scenesound_configure target)
    target_compile_features(${target} PRIVATE cxx_std_20)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include)
    set_target_properties(${target} PROPERTIES
        CXX_EXTENSIONS OFF
        POSITION_INDEPENDENT_CODE ON
        CXX_VISIBILITY_PRESET hidden
        VISIBILITY_INLINES_HIDDEN ON
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    set_property(GLOBAL APPEND PROPERTY SCENESOUND_TARGETS ${target})

    # A host that names no build type would get a mixer too slow for real time.
    target_compile_options(${target} PRIVATE -fno-math-errno $<$<CONFIG:>:-O2>)

    if(PROJECT_IS_TOP_LEVEL)
        # With the checkout's path out of __FILE__, the compiler's cache serves any checkout.
        target_compile_options(${target} PRIVATE -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
        target_compile_options(${target} PRIVATE
            -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wnon-virtual-dtor
            -Woverloaded-virtual -Wold-style-cast $<$<BOOL:${SCENESOUND_WARNINGS_AS_ERRORS}>:-Werror>)
    endif()

    scenesound_sanitize(${target})
endfunction()

function(scenesound_sanitize target)
    if(SCENESOUND_SANITIZERS)
        target_compile_options(${target} PRIVATE
            -fsanitize=${SCENESOUND_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
        target_link_options(${target} PRIVATE -fsanitize=${SCENESOUND_SANITIZERS})
    endif()
endfunction()

# Has a shared library export the public interface and nothing else.
function(scenesound_limit_exports library)
    set(map ${PROJECT_SOURCE_DIR}/api/exports.map)
    target_link_options(${library} PRIVATE LINKER:--version-script=${map})
    set_target_properties(${library} PROPERTIES LINK_DEPENDS ${map})
    if(NOT SCENESOUND_SANITIZERS)
        target_link_options(${library} PRIVATE LINKER:--no-undefined)
    endif()
endfunction()

# Halves the time that a program's own files take to compile under sanitizers. The linker keeps the
# first copy of each inline function, so the optimised libraries, and any that are named, go first.
function(scenesound_leave_unoptimised_under_sanitizers program)
    if(SCENESOUND_SANITIZERS)
        set(libraries scenesound_renderer scenesound_nodes scenesound_strategies scenesound_scenegraph
            scenesound_services ${ARGN})
        list(TRANSFORM libraries REPLACE ".+" "$<TARGET_FILE:\\0>")
        target_compile_options(${program} PRIVATE -O0)
        target_link_options(${program} PRIVATE
            LINKER:--whole-archive ${libraries} LINKER:--no-whole-archive)
    endif()
endfunction()

# Lets a target, and those that link it, include "<folder>/file.h" for the current folder.
#
# The project's root is on no include path. Each folder has a directory of its own that holds just a
# link to it, so a file cannot include a header of a folder that its target may not use.
function(scenesound_expose_folder target)
    cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
    set(directory ${CMAKE_CURRENT_BINARY_DIR}/include)
    file(MAKE_DIRECTORY ${directory})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${directory}/${folder} SYMBOLIC)
    target_include_directories(${target} PUBLIC ${directory})
endfunction()

function(scenesound_add_library target)
    add_library(${target} STATIC ${ARGN})
    scenesound_configure(${target})
    scenesound_expose_folder(${target})
endfunction()
