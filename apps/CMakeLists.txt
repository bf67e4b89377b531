add_subdirectory(viewer)
scenesound_configure(scenesound_viewer)
scenesound_expose_folder(scenesound_viewer)

add_executable(scenesound
    scenesound/bake.cpp
    scenesound/bake_arguments.cpp
    scenesound/cluster_arguments.cpp
    scenesound/command_line.cpp
    scenesound/completion.cpp
    scenesound/conference_arguments.cpp
    scenesound/console.cpp
    scenesound/devices.cpp
    scenesound/head_arguments.cpp
    scenesound/heap.cpp
    scenesound/impulse.cpp
    scenesound/inspect.cpp
    scenesound/layout_arguments.cpp
    scenesound/main.cpp
    scenesound/manual.cpp
    scenesound/map.cpp
    scenesound/map_arguments.cpp
    scenesound/option_kinds.cpp
    scenesound/outputs.cpp
    scenesound/play.cpp
    scenesound/receive.cpp
    scenesound/receive_arguments.cpp
    scenesound/render.cpp
    scenesound/response_report.cpp
    scenesound/scene_arguments.cpp
    scenesound/serve_arguments.cpp
    scenesound/stream_files.cpp
    scenesound/typed_commands.cpp
    scenesound/typed_lines.cpp
    scenesound/view_arguments.cpp
    scenesound/written_sound.cpp)

scenesound_configure(scenesound)
target_compile_definitions(scenesound PRIVATE SCENESOUND_VERSION="${PROJECT_VERSION}")
target_link_libraries(scenesound PRIVATE
    scenesound_services scenesound_viewer CLI11::CLI11 nlohmann_json::nlohmann_json)

# Nothing here is worth the time that optimising the two header libraries would take.
target_compile_options(scenesound PRIVATE $<$<CONFIG:Release,RelWithDebInfo>:-O1>)
scenesound_leave_unoptimised_under_sanitizers(scenesound)

# The command describes itself, so neither of these can fall behind its options.
if(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(OUTPUT scenesound.1 scenesound.bash
        COMMAND scenesound --print-manual > scenesound.1
        COMMAND scenesound --print-completion > scenesound.bash
        DEPENDS scenesound)
    add_custom_target(scenesound-manual ALL DEPENDS scenesound.1 scenesound.bash)
endif()
