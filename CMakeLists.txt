cmake_minimum_required(VERSION 3.22)
project(scenesound VERSION 0.1.0 DESCRIPTION "A sound renderer for X3D and VRML scenes"
    LANGUAGES CXX)

option(SCENESOUND_WITH_SCRIPTS "Run Script nodes, with Duktape" ON)
option(SCENESOUND_WITH_ACOUSTICS "Trace occlusion, reflections and reverberation, with Embree" ON)
option(SCENESOUND_WITH_MIDI "Play MIDI clips, with FluidSynth" ON)
option(SCENESOUND_WITH_NETWORK "Fetch http and https urls, with libcurl" ON)
option(SCENESOUND_WITH_MAP "Draw loudness maps, with cairo" ON)
option(SCENESOUND_WITH_HRTF "Read SOFA files for binaural output, with netCDF" ON)
option(SCENESOUND_WITH_JACK "Play through JACK" ON)
option(SCENESOUND_WITH_OSC "Follow a tracker and serve sound over OSC, with liblo" ON)
option(SCENESOUND_WITH_SIP "Give the command its conference, with libre" ON)
option(SCENESOUND_WITH_CLUSTER "Let the command play on several machines, with GStreamer" ON)
option(SCENESOUND_WITH_VIEWER "Give the command its viewer, with SDL2, OpenGL and Dear ImGui" ON)

option(SCENESOUND_BUILD_COMMAND "Build the scenesound command" ${PROJECT_IS_TOP_LEVEL})
option(SCENESOUND_INSTALL "Have cmake --install install scenesound" ${PROJECT_IS_TOP_LEVEL})
option(SCENESOUND_BUILD_SAMPLES "Build the samples against this tree" OFF)
option(SCENESOUND_BUILD_TESTS "Build the tests" OFF)
option(SCENESOUND_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(SCENESOUND_BUILD_FUZZERS "Build the libFuzzer targets; needs Clang" OFF)
option(SCENESOUND_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)
set(SCENESOUND_UNITY_BATCH 20 CACHE STRING "The most files that are compiled as one; 1 takes each alone")
set(SCENESOUND_SANITIZERS "" CACHE STRING "For -fsanitize=, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release, RelWithDebInfo or MinSizeRel" FORCE)
endif()

if(PROJECT_IS_TOP_LEVEL)
    include(cmake/CompilerCache.cmake)
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
include(cmake/UnityBatches.cmake)

add_subdirectory(scenegraph)
add_subdirectory(nodes)
add_subdirectory(strategies)
add_subdirectory(renderer)
add_subdirectory(api)

if(SCENESOUND_BUILD_COMMAND)
    add_subdirectory(services)
    add_subdirectory(apps)
endif()

if(SCENESOUND_BUILD_SAMPLES)
    add_subdirectory(samples)
endif()

if(SCENESOUND_INSTALL)
    include(cmake/Install.cmake)
endif()

if(SCENESOUND_BUILD_TESTS OR SCENESOUND_BUILD_BENCHMARKS OR SCENESOUND_BUILD_FUZZERS)
    enable_testing()
    add_subdirectory(tests)
endif()

scenesound_form_batches()
