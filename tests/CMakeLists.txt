scenesound_add_library(scenesound_test_support
    support/process.cpp
    support/scratch_directory.cpp
    support/signal.cpp
    support/wave_file.cpp)

target_compile_definitions(scenesound_test_support PRIVATE
    SCENESOUND_COMMAND="$<TARGET_FILE:scenesound>")

if(SCENESOUND_BUILD_BENCHMARKS)
    find_package(benchmark REQUIRED)

    add_executable(scenesound-benchmarks
        benchmarks/memory_benchmark.cpp
        benchmarks/mixer_benchmark.cpp
        benchmarks/openal_mixer.cpp
        benchmarks/step_benchmark.cpp
        benchmarks/swarm.cpp)

    scenesound_configure(scenesound-benchmarks)
    add_dependencies(scenesound-benchmarks scenesound)
    target_link_libraries(scenesound-benchmarks PRIVATE
        scenesound_renderer scenesound_test_support benchmark::benchmark_main
        PkgConfig::HIGHWAY PkgConfig::OPENAL)
endif()
