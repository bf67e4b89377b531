add_executable(scenesound
    scenesound/command_line.cpp
    scenesound/console.cpp
    scenesound/devices.cpp
    scenesound/heap.cpp
    scenesound/inspect.cpp
    scenesound/layout_arguments.cpp
    scenesound/main.cpp
    scenesound/map.cpp
    scenesound/option_kinds.cpp
    scenesound/play.cpp
    scenesound/render.cpp
    scenesound/scene_arguments.cpp)

scenesound_configure(scenesound)
scenesound_expose_folder(scenesound)
target_compile_definitions(scenesound PRIVATE SCENESOUND_VERSION="${PROJECT_VERSION}")
target_link_libraries(scenesound PRIVATE scenesound_renderer CLI11::CLI11 nlohmann_json::nlohmann_json)

# Nothing here is worth the time that optimising the two header libraries would take.
target_compile_options(scenesound PRIVATE $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
