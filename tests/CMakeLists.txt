scenesound_add_library(scenesound_test_support
    support/background.cpp
    support/graphs.cpp
    support/loopback.cpp
    support/paths.cpp
    support/process.cpp
    support/scratch_directory.cpp
    support/signal.cpp
    support/virtual_display.cpp
    support/wave_file.cpp
    conference/intelligibility.cpp
    conference/telephones.cpp
    server/osc_text.cpp
    server/served_process.cpp)

target_link_libraries(scenesound_test_support PUBLIC scenesound_renderer)
set_source_files_properties(support/paths.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_property(SOURCE support/paths.cpp PROPERTY COMPILE_DEFINITIONS
    SCENESOUND_PROGRAM_DIR="$<TARGET_FILE_DIR:scenesound>"
    SCENESOUND_SHARED_LIBRARY="$<TARGET_FILE:scenesound_shared>"
    SCENESOUND_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# What the fuzzers do with an input, which the tests do too.
add_library(scenesound_exercise STATIC EXCLUDE_FROM_ALL fuzz/exercise.cpp server/offline_server.cpp)
scenesound_configure(scenesound_exercise)
target_link_libraries(scenesound_exercise PUBLIC scenesound_services scenesound_test_support)

if(SCENESOUND_BUILD_TESTS)
    scenesound_require_package(doctest VERSIONS 2.4 DEBIAN doctest-dev)
    scenesound_require_modules(HTTPLIB cpp-httplib DEBIAN libcpp-httplib-dev)
    scenesound_require_modules(MYSOFA libmysofa DEBIAN libmysofa-dev)
    scenesound_require_modules(RTSP_SERVER gstreamer-rtsp-server-1.0 DEBIAN libgstrtspserver-1.0-dev)
    foreach(part ACOUSTICS SCRIPTS MIDI NETWORK MAP HRTF JACK OSC SIP CLUSTER)
        if(NOT SCENESOUND_WITH_${part})
            message(FATAL_ERROR "The tests need all parts of the library, and SCENESOUND_WITH_${part} is off")
        endif()
    endforeach()

    foreach(plugin inverter later_version)
        add_library(${plugin} MODULE plugins/${plugin}.cpp)
        scenesound_configure(${plugin})
        set_target_properties(${plugin} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    endforeach()

    add_executable(rtsp-server streams/rtsp_server.cpp)
    set_target_properties(rtsp-server PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    target_link_libraries(rtsp-server PRIVATE PkgConfig::RTSP_SERVER)

    # Each public header must compile alone, with whichever compiler this is.
    add_library(public_headers OBJECT)
    scenesound_configure(public_headers)
    set_target_properties(public_headers PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    file(GLOB_RECURSE headers RELATIVE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/include/*.h)
    foreach(header IN LISTS headers)
        set(source ${CMAKE_CURRENT_BINARY_DIR}/headers/${header}.cpp)
        file(CONFIGURE OUTPUT ${source} CONTENT "#include <${header}>\n")
        set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
        target_sources(public_headers PRIVATE ${source})
    endforeach()

    set(test_sources
        main.cpp
        support/allocation_counter.cpp
        support/encodings.cpp
        support/hosts.cpp
        support/jack_server.cpp
        support/prediction.cpp
        support/sofa.cpp
        support/soundtracks.cpp
        support/studio.cpp
        support/test_scene.cpp
        acoustics/budget_test.cpp
        acoustics/buildings.cpp
        acoustics/echoes_test.cpp
        acoustics/impulse_test.cpp
        acoustics/occlusion_test.cpp
        acoustics/reverberation_test.cpp
        acoustics/room_measures_test.cpp
        acoustics/shadow_reports_test.cpp
        acoustics/shapes_test.cpp
        acoustics/traced_paths_test.cpp
        acoustics/worlds_test.cpp
        api/c_placing_test.cpp
        api/c_playback_test.cpp
        api/changes_test.cpp
        api/engine_test.cpp
        api/extensions_test.cpp
        api/leaks_test.cpp
        api/live_test.cpp
        apps/inspect_test.cpp
        apps/jack_test.cpp
        apps/layout_test.cpp
        apps/map_test.cpp
        apps/play_test.cpp
        apps/render_test.cpp
        apps/untrusted_test.cpp
        cluster/machines_test.cpp
        cluster/playout_test.cpp
        cluster/shards_test.cpp
        conference/calls_test.cpp
        conference/reception_test.cpp
        conference/registration_test.cpp
        conference/room_test.cpp
        fuzz/properties_test.cpp
        graph/hosts_test.cpp
        graph/processors_test.cpp
        graph/sources_test.cpp
        graph/spatial_sound_test.cpp
        graph/wiring_test.cpp
        nodes/event_utilities_test.cpp
        nodes/grouping_test.cpp
        nodes/inline_test.cpp
        nodes/interpolators_test.cpp
        nodes/script_fields_test.cpp
        nodes/script_test.cpp
        nodes/sensors_test.cpp
        nodes/standard_nodes_test.cpp
        nodes/tessellation_test.cpp
        nodes/time_dependent_test.cpp
        regression/back_ends_test.cpp
        regression/corpus_sweep_test.cpp
        regression/corpus_test.cpp
        regression/graph_corpus_test.cpp
        regression/nist_test.cpp
        regression/scenes_test.cpp
        released/release_test.cpp
        released/settings_layout_test.cpp
        renderer/air_test.cpp
        renderer/ambisonics_test.cpp
        renderer/attenuation_test.cpp
        renderer/binaural_test.cpp
        renderer/dsp_test.cpp
        renderer/kernels_test.cpp
        renderer/layout_file_test.cpp
        renderer/media_test.cpp
        renderer/midi_test.cpp
        renderer/network_test.cpp
        renderer/odd_media_test.cpp
        renderer/openal_test.cpp
        renderer/panners_test.cpp
        renderer/playback_test.cpp
        renderer/propagation_test.cpp
        renderer/random_events_test.cpp
        renderer/real_time_test.cpp
        renderer/sofa_file_test.cpp
        renderer/sound_tree_test.cpp
        renderer/speakers_test.cpp
        renderer/splits_test.cpp
        renderer/threads_test.cpp
        renderer/triggers_test.cpp
        renderer/untidy_files_test.cpp
        scenegraph/events_test.cpp
        scenegraph/json_parser_test.cpp
        scenegraph/prototypes_test.cpp
        scenegraph/scene_loader_test.cpp
        scenegraph/units_test.cpp
        scenegraph/url_test.cpp
        scenegraph/vrml_parser_test.cpp
        scenegraph/xml_parser_test.cpp
        server/bergen_test.cpp
        server/osc_test.cpp
        server/scene_and_adm_test.cpp
        server/serve_test.cpp
        soundtracks/baking_test.cpp
        soundtracks/playing_test.cpp
        soundtracks/streaming_test.cpp
        strategies/channel_layout_test.cpp
        streams/jitter_buffer_test.cpp
        streams/live_streams_test.cpp
        tracking/live_trackers_test.cpp
        tracking/poses_test.cpp
        viewer/browser_test.cpp
        viewer/navigation_test.cpp
        viewer/paths_test.cpp
        viewer/picture_test.cpp
        viewer/pointer_test.cpp
        viewer/window_test.cpp)

    file(GLOB_RECURSE unlisted RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
    list(REMOVE_ITEM unlisted ${test_sources})
    if(unlisted)
        message(FATAL_ERROR "These would never run, as tests/CMakeLists.txt lacks them: ${unlisted}")
    endif()

    if(NOT SCENESOUND_WITH_VIEWER)
        list(FILTER test_sources EXCLUDE REGEX ^viewer/)
    endif()

    # ThreadSanitizer has nothing to find in the other files.
    if(SCENESOUND_SANITIZERS STREQUAL "thread")
        foreach(source ${test_sources})
            file(STRINGS ${source} threaded_suites REGEX "TEST_SUITE.*threaded|test_suite.*threaded")
            if(source MATCHES "_test.cpp$" AND NOT threaded_suites)
                list(REMOVE_ITEM test_sources ${source})
            endif()
        endforeach()
    endif()

    add_executable(scenesound-tests ${test_sources})
    set_source_files_properties(main.cpp support/allocation_counter.cpp PROPERTIES
        SKIP_UNITY_BUILD_INCLUSION ON)

    scenesound_configure(scenesound-tests)
    scenesound_leave_unoptimised_under_sanitizers(scenesound-tests scenesound_test_support)
    add_dependencies(scenesound-tests
        scenesound scenesound_shared inverter later_version public_headers rtsp-server)
    target_compile_options(scenesound-tests PRIVATE $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
    target_compile_definitions(scenesound-tests PRIVATE
        DOCTEST_CONFIG_SUPER_FAST_ASSERTS
        SCENESOUND_DEFAULT_HRTF="${SCENESOUND_DEFAULT_HRTF}")
    if(SCENESOUND_SANITIZERS)
        target_compile_definitions(scenesound-tests PRIVATE SCENESOUND_HAS_SANITIZERS)
    endif()
    target_link_libraries(scenesound-tests PRIVATE
        scenesound_api scenesound_exercise scenesound_services scenesound_viewer
        doctest::doctest nlohmann_json::nlohmann_json
        PkgConfig::HIGHWAY PkgConfig::HTTPLIB PkgConfig::JACK PkgConfig::MYSOFA PkgConfig::NETCDF
        PkgConfig::OPENAL ZLIB::ZLIB)

    set(registration ${CMAKE_CURRENT_BINARY_DIR}/registration.cmake)
    file(GENERATE OUTPUT ${registration} CONTENT "\
include(\"${CMAKE_CURRENT_SOURCE_DIR}/register_tests.cmake\")
scenesound_register_tests(\"${PROJECT_BINARY_DIR}/bin/scenesound-tests\")
")
    set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${registration})

    add_test(NAME configure/dependencies COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/configure/run ${CMAKE_COMMAND})
    set_tests_properties(configure/dependencies PROPERTIES ENVIRONMENT "CMAKE_GENERATOR=${CMAKE_GENERATOR}")
    if(NOT SCENESOUND_SANITIZERS STREQUAL "thread")
        add_subdirectory(released)
    endif()
endif()

if(SCENESOUND_BUILD_BENCHMARKS)
    scenesound_require_package(benchmark DEBIAN libbenchmark-dev)

    add_executable(scenesound-benchmarks
        benchmarks/acoustics_benchmark.cpp
        benchmarks/bare_openal.cpp
        benchmarks/command_benchmark.cpp
        benchmarks/graph_benchmark.cpp
        benchmarks/memory_benchmark.cpp
        benchmarks/mixer_benchmark.cpp
        benchmarks/parse_benchmark.cpp
        benchmarks/resampler_benchmark.cpp
        benchmarks/soundtrack_benchmark.cpp
        benchmarks/step_benchmark.cpp
        benchmarks/swarm.cpp
        cluster/shard_benchmark.cpp
        conference/delay_benchmark.cpp
        server/clients_benchmark.cpp)

    scenesound_configure(scenesound-benchmarks)
    add_dependencies(scenesound-benchmarks scenesound)
    target_link_libraries(scenesound-benchmarks PRIVATE
        scenesound_services scenesound_test_support benchmark::benchmark_main
        PkgConfig::HIGHWAY PkgConfig::OPENAL)

    if(SCENESOUND_WITH_VIEWER)
        target_sources(scenesound-benchmarks PRIVATE benchmarks/viewer_benchmark.cpp)
        target_link_libraries(scenesound-benchmarks PRIVATE scenesound_viewer)
    endif()
endif()

if(SCENESOUND_BUILD_FUZZERS)
    foreach(input vrml xml json osc bergen trackers call cluster)
        add_executable(fuzz-${input} fuzz/${input}_fuzzer.cpp)
        scenesound_configure(fuzz-${input})
        target_link_libraries(fuzz-${input} PRIVATE scenesound_exercise)
        target_link_options(fuzz-${input} PRIVATE -fsanitize=fuzzer)
    endforeach()
endif()
