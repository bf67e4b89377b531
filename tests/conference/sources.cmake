list(APPEND service_tests)
list(APPEND service_benchmarks)
list(APPEND service_fuzzers)
