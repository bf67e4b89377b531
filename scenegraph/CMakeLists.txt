scenesound_add_library(scenesound_scenegraph
    binding_stack.cpp
    diagnostics.cpp
    event_loop.cpp
    field_listener.cpp
    field_type.cpp
    field_value.cpp
    node.cpp
    node_type.cpp
    parsers/lexer.cpp
    parsers/scene_builder.cpp
    parsers/scene_loader.cpp
    parsers/scene_text.cpp
    parsers/value_parser.cpp
    parsers/vrml_parser.cpp
    parsers/xml_parser.cpp
    parsers/xml_reader.cpp
    scene.cpp
    text.cpp
    url.cpp)

target_link_libraries(scenesound_scenegraph PRIVATE Iconv::Iconv LibXml2::LibXml2 ZLIB::ZLIB)
