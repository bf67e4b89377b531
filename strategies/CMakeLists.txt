scenesound_add_library(scenesound_strategies
    channel_layout.cpp
    split_selector.cpp
    standard_strategies.cpp)

target_link_libraries(scenesound_strategies PUBLIC Eigen3::Eigen)
