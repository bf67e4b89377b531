# A project of its own, as yours would be. Copy it anywhere, and build it in one of two ways:
#
#     cmake -S samples -B build -DCMAKE_PREFIX_PATH=PREFIX    against an installed scenesound
#     cmake -S samples -B build -DSCENESOUND_GIT=URL          fetching and building scenesound too

cmake_minimum_required(VERSION 3.22)
project(scenesound-samples LANGUAGES C CXX)

set(SCENESOUND_GIT "" CACHE STRING "The git repository to fetch scenesound from")
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()

if(SCENESOUND_GIT)
    include(FetchContent)
    FetchContent_Declare(scenesound GIT_REPOSITORY ${SCENESOUND_GIT} GIT_TAG main)
    FetchContent_MakeAvailable(scenesound)
elseif(NOT TARGET scenesound::scenesound)
    find_package(scenesound 0.1 REQUIRED)
endif()

add_executable(minimal minimal/minimal.cpp)
target_link_libraries(minimal PRIVATE scenesound::scenesound)

add_executable(minimal-c minimal/minimal.c)
target_link_libraries(minimal-c PRIVATE scenesound::c)

# These become tremolo.so, ring.so and nearest.so, for --plugin.
foreach(plugin stage/tremolo strategy/ring back_end/nearest)
    cmake_path(GET plugin FILENAME name)
    add_library(${name} MODULE ${plugin}.cpp)
    target_link_libraries(${name} PRIVATE scenesound::plugin)
    set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden)
endforeach()

find_package(embree 4 QUIET)
if(NOT embree_FOUND)
    find_package(embree 3 QUIET)
endif()
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(MOVIE IMPORTED_TARGET libavformat libavcodec libavutil libswscale)

if(embree_FOUND AND MOVIE_FOUND)
    add_executable(raytracer
        raytracer/looks.cpp
        raytracer/main.cpp
        raytracer/movie_writer.cpp
        raytracer/ray_tracer.cpp
        raytracer/shading.cpp
        raytracer/surfaces.cpp)
    target_link_libraries(raytracer PRIVATE
        scenesound::scenesound embree PkgConfig::MOVIE Threads::Threads)
    target_compile_definitions(raytracer PRIVATE EMBREE_MAJOR=${embree_VERSION_MAJOR})
else()
    message(WARNING "The ray tracer is left out. It needs Embree 3 or 4 and FFmpeg, which "
        "Debian calls libembree-dev, libavformat-dev and libswscale-dev")
endif()
