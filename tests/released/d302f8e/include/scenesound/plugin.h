#pragma once

#include <scenesound/export.h>
#include <scenesound/sound_renderer.h>
#include <scenesound/split_strategy.h>
#include <scenesound/stage.h>

#include <cstdint>
#include <map>

namespace scenesound {

/// What a program or a plug-in adds to the library.
struct Extensions {
    /// Each voice passes through these, in order.
    std::vector<StageFactory> stages = {};

    std::vector<std::shared_ptr<const MultiChannelSplitStrategy>> strategies = {};

    /// By the names that `--backend` and `Settings::backEnd` take.
    std::map<std::string, SoundRendererFactory> backEnds = {};
};

/// Grows whenever a plug-in that was built with earlier headers could no longer be loaded safely.
inline constexpr std::uint32_t pluginVersion = 1;

} // namespace scenesound

/// Starts the one function of a plug-in, which is called once for each engine that loads it:
///
///     SCENESOUND_PLUGIN(extensions)
///     {
///         extensions.stages.push_back(makeTremolo);
///     }
// NOLINTBEGIN(bugprone-macro-parentheses): the parameter is a name that is being declared
#define SCENESOUND_PLUGIN(extensions)                                                              \
    extern "C" SCENESOUND_API std::uint32_t scenesoundPluginVersion();                             \
    extern "C" SCENESOUND_API void scenesoundExtend(::scenesound::Extensions&);                    \
    std::uint32_t scenesoundPluginVersion()                                                        \
    {                                                                                              \
        return ::scenesound::pluginVersion;                                                        \
    }                                                                                              \
    void scenesoundExtend(::scenesound::Extensions& extensions)
// NOLINTEND(bugprone-macro-parentheses)
