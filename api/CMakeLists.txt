# The tests link these objects beside the core. Everyone else gets them as the shared library.
add_library(scenesound_api OBJECT
    c/engine_functions.cpp
    c/engine_table.cpp
    c/head_functions.cpp
    c/media_functions.cpp
    c/placing_functions.cpp
    c/results.cpp
    c/shared_engine.cpp
    c/source_functions.cpp
    c/source_set.cpp
    engine.cpp
    engine_parts.cpp
    errors.cpp
    node.cpp
    scene.cpp
    scene_link.cpp
    settings.cpp
    settings_layout.cpp
    sound_paths.cpp
    sound_status.cpp
    values.cpp)

scenesound_configure(scenesound_api)
scenesound_expose_folder(scenesound_api)
target_compile_definitions(scenesound_api PRIVATE SCENESOUND_VERSION="${PROJECT_VERSION}")
target_link_libraries(scenesound_api PUBLIC scenesound_renderer)

add_library(scenesound_shared SHARED)
scenesound_configure(scenesound_shared)
target_link_libraries(scenesound_shared PRIVATE scenesound_api)
scenesound_limit_exports(scenesound_shared)
set_target_properties(scenesound_shared PROPERTIES
    OUTPUT_NAME scenesound
    EXPORT_NAME c
    VERSION ${PROJECT_VERSION}
    SOVERSION 0
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# What a host links. None of the three passes on a flag but the path of the headers, and C++20 where
# those need it.
#
#   scenesound::c           the library, for scenesound.h
#   scenesound::scenesound  the library, for all the headers
#   scenesound::plugin      the headers alone, which is all that a plug-in needs

set(public_headers
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(scenesound_shared INTERFACE ${public_headers})

add_library(scenesound_plugin INTERFACE)
set_target_properties(scenesound_plugin PROPERTIES EXPORT_NAME plugin)
target_include_directories(scenesound_plugin INTERFACE ${public_headers})
target_compile_features(scenesound_plugin INTERFACE cxx_std_20)

add_library(scenesound_cxx INTERFACE)
set_target_properties(scenesound_cxx PROPERTIES EXPORT_NAME scenesound)
target_link_libraries(scenesound_cxx INTERFACE scenesound_shared scenesound_plugin)

add_library(scenesound::c ALIAS scenesound_shared)
add_library(scenesound::plugin ALIAS scenesound_plugin)
add_library(scenesound::scenesound ALIAS scenesound_cxx)
