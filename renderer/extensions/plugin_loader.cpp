#include "renderer/extensions/plugin_loader.h"

#include "scenegraph/diagnostics.h"

#include <dlfcn.h>

namespace scenesound::core {

namespace {

template <typename Function>
Function* findFunction(void* library, const char* name)
{
    return reinterpret_cast<Function*>(dlsym(library, name));
}

} // namespace

void loadPlugin(const std::filesystem::path& file, Extensions& extensions)
{
    const SourceLocation where{file.native()};
    std::error_code ignored;
    if (!is_regular_file(file, ignored)) {
        throw Error(where, "the plug-in cannot be loaded: there is no such file");
    }

    // A bare name would be looked for among the system's libraries.
    const std::unique_ptr<void, int (*)(void*)> library(
        dlopen(absolute(file).c_str(), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE), dlclose);
    if (!library) {
        throw Error(where, std::string("the plug-in cannot be loaded: ") + dlerror());
    }

    auto* version = findFunction<std::uint32_t()>(library.get(), "scenesoundPluginVersion");
    if (version != nullptr && version() != pluginVersion) {
        throw Error(where, "the plug-in is built for version " + std::to_string(version()) +
                               " of the interface, and this is version " +
                               std::to_string(pluginVersion) +
                               "; build it again with this release's headers");
    }
    auto* extend = findFunction<void(Extensions&)>(library.get(), "scenesoundExtend");
    if (version == nullptr || extend == nullptr) {
        throw Error(where, "this is no scenesound plug-in: it lacks SCENESOUND_PLUGIN");
    }

    try {
        extend(extensions);
    } catch (const std::exception& error) {
        throw Error(where, std::string("the plug-in has failed: ") + error.what());
    }
}

} // namespace scenesound::core
