scenesound_add_library(scenesound_scenegraph
    binding_stack.cpp
    diagnostics.cpp
    document.cpp
    document_library.cpp
    event_loop.cpp
    field_listener.cpp
    field_type.cpp
    field_value.cpp
    file_finder.cpp
    limits.cpp
    node.cpp
    node_type.cpp
    parsers/document_builder.cpp
    parsers/document_parser.cpp
    parsers/element_parser.cpp
    parsers/html_reader.cpp
    parsers/json_reader.cpp
    parsers/json_tree.cpp
    parsers/lexer.cpp
    parsers/prototype_builder.cpp
    parsers/scene_text.cpp
    parsers/table.cpp
    parsers/text_encoding.cpp
    parsers/value_parser.cpp
    parsers/vrml_parser.cpp
    parsers/xml_reader.cpp
    proto_instance.cpp
    scene.cpp
    scene_garbage.cpp
    scope.cpp
    text.cpp
    unit_converter.cpp
    units.cpp
    url.cpp
    url_list.cpp)

target_link_libraries(scenesound_scenegraph PUBLIC tsl::ordered_map PRIVATE
    Iconv::Iconv ICU::uc LibXml2::LibXml2 nlohmann_json::nlohmann_json ZLIB::ZLIB)

if(SCENESOUND_WITH_NETWORK)
    target_sources(scenesound_scenegraph PRIVATE http.cpp)
    target_link_libraries(scenesound_scenegraph PRIVATE PkgConfig::CURL)
else()
    target_sources(scenesound_scenegraph PRIVATE http_absent.cpp)
endif()
