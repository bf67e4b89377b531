# The programs of release d302f8e, compiled with that release's own headers as a user's binaries were.
# They run with today's library, and with a stand-in for a later one whose settings have grown.
# tests/package/run builds the same programs with today's headers.

enable_language(C)

set(release ${CMAKE_CURRENT_SOURCE_DIR}/d302f8e)

# The later library is today's, with one more setting in C++ and in C, added as settings.h says.

set(later_headers ${CMAKE_CURRENT_BINARY_DIR}/later)

function(scenesound_write_later_header name from closing addition)
    set(source ${PROJECT_SOURCE_DIR}/${from}/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    file(READ ${source} text)
    string(FIND "${text}" "${closing}" position REVERSE)
    if(position EQUAL -1)
        message(FATAL_ERROR "${source} lacks the '${closing}' before which a setting is added")
    endif()
    string(SUBSTRING "${text}" 0 ${position} head)
    string(SUBSTRING "${text}" ${position} -1 tail)
    file(CONFIGURE OUTPUT ${later_headers}/${name} CONTENT "@head@${addition}@tail@" @ONLY)
endfunction()

scenesound_write_later_header(scenesound/settings.h include "\n};" "\nstd::string later = {};")
scenesound_write_later_header(api/settings_layout.h . "\n};" "\n&Settings::later,")
scenesound_write_later_header(scenesound.h include "\n} scenesound_settings;" "\nconst char* later;")

get_target_property(api_sources scenesound_api SOURCES)
list(TRANSFORM api_sources PREPEND ${PROJECT_SOURCE_DIR}/api/)
file(CONFIGURE OUTPUT has_grown.cpp CONTENT [[
#include "api/settings_layout.h"
#include <scenesound.h>
static_assert(sizeof(scenesound::Settings::later) + sizeof(scenesound_settings::later) > 0);
]])
add_library(later_library SHARED ${api_sources} ${CMAKE_CURRENT_BINARY_DIR}/has_grown.cpp)
scenesound_configure(later_library)
scenesound_limit_exports(later_library)
set_target_properties(later_library PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(later_library BEFORE PRIVATE
    ${later_headers} $<TARGET_PROPERTY:scenesound_api,INTERFACE_INCLUDE_DIRECTORIES>)
target_compile_definitions(later_library PRIVATE SCENESOUND_VERSION="${PROJECT_VERSION}")
target_compile_options(later_library PRIVATE -O0)
target_link_libraries(later_library PRIVATE scenesound_renderer)

# The released files are never edited, so neither warnings nor the linter apply to them.

add_library(released_uses_cpp OBJECT ${release}/programs/uses_cpp.cpp)
add_library(released_uses_c OBJECT ${release}/programs/uses_c.c)
add_library(released_plugin MODULE ${release}/programs/plugin.cpp)

foreach(target released_uses_cpp released_uses_c released_plugin)
    scenesound_sanitize(${target})
    target_include_directories(${target} PRIVATE ${release}/include)
    target_compile_options(${target} PRIVATE -O0 -w)
    set_target_properties(${target} PROPERTIES
        C_STANDARD 11 CXX_STANDARD 20 CXX_VISIBILITY_PRESET hidden EXPORT_COMPILE_COMMANDS OFF)
endforeach()

add_library(released_old_layout OBJECT old_layout.cpp)
scenesound_configure(released_old_layout)
set_target_properties(released_old_layout PROPERTIES INCLUDE_DIRECTORIES ${release}/include)

# Each program writes its scenes and clips into a folder of its own.
function(scenesound_add_released_test name program library)
    string(MAKE_C_IDENTIFIER "run_${name}" target)
    add_executable(${target} $<TARGET_OBJECTS:released_${program}>)
    scenesound_sanitize(${target})
    set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX)
    target_link_libraries(${target} PRIVATE ${library})
    add_dependencies(scenesound-tests ${target} released_plugin)

    set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}_files)
    file(MAKE_DIRECTORY ${folder})
    add_test(NAME released/${name} COMMAND ${target} $<TARGET_FILE:released_plugin> WORKING_DIRECTORY ${folder})
    set_tests_properties(released/${name} PROPERTIES ENVIRONMENT ALSOFT_DRIVERS=null)
endfunction()

foreach(program uses_cpp uses_c)
    scenesound_add_released_test(${program} ${program} scenesound_shared)
    scenesound_add_released_test(${program}:later ${program} later_library)
endforeach()
scenesound_add_released_test(old_layout:later old_layout later_library)
