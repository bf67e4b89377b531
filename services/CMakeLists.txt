# Only the command links these, so the installed library needs neither libre nor GStreamer.
add_library(scenesound_services STATIC live_session.cpp media_root.cpp rate_limit.cpp)
scenesound_configure(scenesound_services)
scenesound_expose_folder(scenesound_services)
target_link_libraries(scenesound_services PUBLIC scenesound_renderer)

add_subdirectory(cluster)
add_subdirectory(conference)
add_subdirectory(server)
