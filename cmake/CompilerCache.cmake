# Compiles through ccache where that is installed, unless a launcher has been chosen already.
# -DCMAKE_CXX_COMPILER_LAUNCHER= chooses none.
#
# Its cache lies outside the checkout, usually in ~/.cache/ccache. It takes paths as relative to the
# checkout, so one clone gains from the work of another.

if(DEFINED CMAKE_CXX_COMPILER_LAUNCHER OR DEFINED ENV{CMAKE_CXX_COMPILER_LAUNCHER})
    return()
endif()

find_program(SCENESOUND_CCACHE ccache DOC "The compiler's cache")
if(NOT SCENESOUND_CCACHE)
    return()
endif()

# It fails where it cannot make its folder, as for a user without a home.
set(probe ${PROJECT_BINARY_DIR}/CMakeFiles/ccache_probe)
file(WRITE ${probe}.cpp "")
execute_process(COMMAND ${SCENESOUND_CCACHE} ${CMAKE_CXX_COMPILER} -c ${probe}.cpp -o ${probe}.o
    RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
if(status EQUAL 0)
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${SCENESOUND_CCACHE})
endif()
