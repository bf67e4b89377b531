# Compiles through ccache where that is installed, unless a launcher has been chosen already.
# -DCMAKE_CXX_COMPILER_LAUNCHER= chooses none.
#
# Its cache lies outside the checkout, usually in ~/.cache/ccache. It takes paths as relative to the
# checkout, so one clone gains from the work of another.

if(DEFINED CMAKE_CXX_COMPILER_LAUNCHER OR DEFINED ENV{CMAKE_CXX_COMPILER_LAUNCHER})
    return()
endif()

find_program(SCENESOUND_CCACHE ccache DOC "The compiler's cache")
if(SCENESOUND_CCACHE)
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${SCENESOUND_CCACHE})
endif()
