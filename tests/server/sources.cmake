target_sources(scenesound_test_support PRIVATE server/osc_text.cpp server/served_process.cpp)

# A server without sockets, for tests and fuzzers.
target_sources(scenesound_exercise PRIVATE server/offline_server.cpp)
target_link_libraries(scenesound_exercise PUBLIC scenesound_services)

list(APPEND service_tests
    server/bergen_test.cpp
    server/osc_test.cpp
    server/scene_and_adm_test.cpp
    server/serve_test.cpp)
list(APPEND service_benchmarks server/clients_benchmark.cpp)
list(APPEND service_fuzzers bergen osc trackers)
