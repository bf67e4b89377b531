list(APPEND service_tests
    conference/calls_test.cpp
    conference/intelligibility.cpp
    conference/reception_test.cpp
    conference/room_test.cpp
    conference/telephones.cpp)
list(APPEND service_benchmarks conference/delay_benchmark.cpp conference/telephones.cpp)
list(APPEND service_fuzzers call)
