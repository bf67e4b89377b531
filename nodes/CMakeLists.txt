# The table of nodes goes into the library as text.
file(READ standard_nodes.txt STANDARD_NODES)
configure_file(node_table_text.cpp.in node_table_text.cpp @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS standard_nodes.txt)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/node_table_text.cpp PROPERTIES
    COMPILE_OPTIONS -Wno-overlength-strings)

scenesound_add_library(scenesound_nodes
    ${CMAKE_CURRENT_BINARY_DIR}/node_table_text.cpp
    core/metadata.cpp
    environmental_sensor/environmental_sensor.cpp
    environmental_sensor/proximity_sensor.cpp
    environmental_sensor/visibility_sensor.cpp
    event_utilities/sequencer.cpp
    event_utilities/triggers.cpp
    geometry.cpp
    grouping/group.cpp
    grouping/places.cpp
    grouping/shown_nodes.cpp
    grouping/transform.cpp
    interpolation/interpolator.cpp
    interpolation/linear_interpolators.cpp
    interpolation/spline_interpolators.cpp
    navigation/billboard.cpp
    navigation/lod.cpp
    navigation/navigation_info.cpp
    networking/inline.cpp
    networking/load_sensor.cpp
    node_table.cpp
    pointing_device_sensor/drag_sensors.cpp
    pointing_device_sensor/pointing_sensor.cpp
    pointing_device_sensor/touch_sensor.cpp
    quantities.cpp
    scripting/script.cpp
    scripting/script_code.cpp
    shape/bounds.cpp
    shape/extrusion.cpp
    shape/face_set_polygons.cpp
    shape/geometry_bounds.cpp
    shape/polygons.cpp
    shape/primitive_polygons.cpp
    shape/swept_polygons.cpp
    shape/tessellation.cpp
    shape/triangulation.cpp
    shape/vertex_attributes.cpp
    sound/audio_node.cpp
    sound/buffer_audio_source.cpp
    sound/checked_fields.cpp
    sound/generated_sources.cpp
    sound/live_sources.cpp
    sound/media_source.cpp
    sound/processors.cpp
    sound/recorded_source.cpp
    sound/rolloff.cpp
    sound/sound.cpp
    sound/spatial_sound.cpp
    standard_nodes.cpp
    time/time_dependent_node.cpp
    time/time_sensor.cpp)

target_link_libraries(scenesound_nodes PUBLIC scenesound_scenegraph Eigen3::Eigen)

if(SCENESOUND_WITH_SCRIPTS)
    # So does the ECMAScript that gives scripts the standard's objects.
    set(SCRIPT_RUNTIME "")
    foreach(part values vectors matrices nodes arrays browser runtime)
        file(READ scripting/ecmascript/${part}.js text)
        string(APPEND SCRIPT_RUNTIME "${text}")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS scripting/ecmascript/${part}.js)
    endforeach()
    configure_file(scripting/duktape/runtime_text.cpp.in runtime_text.cpp @ONLY)

    target_sources(scenesound_nodes PRIVATE
        ${CMAKE_CURRENT_BINARY_DIR}/runtime_text.cpp
        scripting/duktape/duktape_engine.cpp
        scripting/duktape/sandbox.cpp
        scripting/duktape/scene_access.cpp
        scripting/duktape/value_bridge.cpp)
    target_compile_definitions(scenesound_nodes PRIVATE SCENESOUND_VERSION="${PROJECT_VERSION}")
    target_link_libraries(scenesound_nodes PRIVATE scenesound_duktape)
else()
    target_sources(scenesound_nodes PRIVATE scripting/script_engine_absent.cpp)
endif()
