# The table of nodes goes into the library as text.
file(READ standard_nodes.txt STANDARD_NODES)
configure_file(node_table_text.cpp.in node_table_text.cpp @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS standard_nodes.txt)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/node_table_text.cpp PROPERTIES
    COMPILE_OPTIONS -Wno-overlength-strings)

scenesound_add_library(scenesound_nodes
    ${CMAKE_CURRENT_BINARY_DIR}/node_table_text.cpp
    core/metadata.cpp
    geometry.cpp
    grouping/group.cpp
    grouping/transform.cpp
    interpolation/interpolator.cpp
    interpolation/linear_interpolators.cpp
    interpolation/spline_interpolators.cpp
    navigation/billboard.cpp
    navigation/lod.cpp
    node_table.cpp
    shape/bounds.cpp
    shape/extrusion.cpp
    shape/geometry_bounds.cpp
    sound/media_source.cpp
    sound/sound.cpp
    standard_nodes.cpp
    time/time_dependent_node.cpp
    time/time_sensor.cpp)

target_link_libraries(scenesound_nodes PUBLIC scenesound_scenegraph Eigen3::Eigen)
