list(APPEND service_tests
    cluster/machines_test.cpp
    cluster/playout_test.cpp
    cluster/shards_test.cpp)
list(APPEND service_benchmarks cluster/shard_benchmark.cpp)
list(APPEND service_fuzzers cluster)
