#include "scenegraph/parsers/scene_loader.h"

#include "scenegraph/parsers/scene_text.h"
#include "scenegraph/parsers/vrml_parser.h"
#include "scenegraph/parsers/xml_parser.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound {

void loadScene(Scene& scene, NodeFactory& factory, const std::filesystem::path& file)
{
    loadSceneFromBytes(scene, factory, readSceneFile(file, scene.limits()), file.string());
}

void loadSceneFromBytes(Scene& scene, NodeFactory& factory, std::string bytes, std::string fileName)
{
    const std::string_view name = scene.keepFileName(std::move(fileName));
    std::string text = toUtf8(std::move(bytes));
    const std::string_view content = trimmed(text);
    SceneBuilder builder(scene, factory);

    if (content.empty()) {
        throw Error({name}, "the file is empty");
    }
    if (content.starts_with("#VRML V1")) {
        throw Error({name, 1}, "this is VRML 1.0, which has no sound nodes");
    }

    if (content.starts_with("#VRML") || content.starts_with("#X3D")) {
        parseVrml(text, name, builder);
    } else if (content.starts_with('<')) {
        // XML allows nothing before its declaration. Blank lines go behind it and so still count.
        const std::size_t declarationEnd = content.starts_with("<?xml") ? text.find("?>") : 0;
        if (declarationEnd != 0 && declarationEnd != std::string::npos) {
            char* const first = text.data();
            std::rotate(first, first + (content.data() - first), first + declarationEnd + 2);
        }
        parseXml(text, name, builder);
    } else if (content.starts_with('{')) {
        throw Error({name, 1}, "X3D's JSON encoding is not supported");
    } else {
        throw Error({name, 1}, "this is no VRML or X3D file: it starts with neither "
                               "'#VRML V2.0 utf8', '#X3D' nor XML");
    }
}

} // namespace scenesound
