#pragma once

#include "apps/scenesound/stream_files.h"
#include "renderer/baking/baker.h"
#include "renderer/engine/engine.h"
#include "renderer/map/loudness_map.h"
#include "renderer/output/devices.h"
#include "services/cluster/stream_target.h"

namespace scenesound::core::app {

/// What every subcommand is told about its scene.
struct SceneOptions {
    std::filesystem::path file; ///< Empty for soundtracks alone.
    EngineSettings engine;
    std::string layoutName;
    std::string backEndName;
    bool isStrict = false;
    StreamPaths outputStreams;
};

struct RenderCommand {
    SceneOptions scene;
    std::filesystem::path output;
    double loopStart = 0; ///< See BakeSettings.
};

/// For a .sss file. The ambisonic form is a RenderCommand.
struct BakeCommand {
    SceneOptions scene;
    BakeSettings bake;
    std::filesystem::path output;
};

struct PlayCommand {
    SceneOptions scene;
    DeviceSettings device;
    std::vector<StreamTarget> targets; ///< They take the device's place, with its rate and latency.
};

/// `play --test-speakers`.
struct SpeakerTestCommand {
    OutputLayout layout;
    DeviceSettings device;
    std::optional<double> duration; ///< Without one, each speaker has one turn.
    std::vector<StreamTarget> targets;
};

struct ReceiveCommand {
    Endpoint address;
    DeviceSettings device;
    double outputDelay = 0; ///< See ReceiverSettings.
    bool hasLimiter = true;
    std::optional<double> duration;
    std::filesystem::path output; ///< Empty for no recording.
};

struct DevicesCommand {
    bool wantsJson = false;
};

struct InspectCommand {
    SceneOptions scene;
    double time = 0;
    bool wantsJson = false;
    bool wantsGraph = false;
};

struct MapCommand {
    SceneOptions scene;
    double time = 0;
    MapSettings map;
    std::filesystem::path output;
};

struct ImpulseCommand {
    SceneOptions scene;
    double time = 0;
    std::optional<std::string> sound;
    bool wantsJson = false;

    // Either may be empty.
    std::filesystem::path output;
    std::filesystem::path plot;
};

/// Takes equal steps of about a block, so that the last one ends at the very time.
void advanceWithProgress(World& world, double time, const BlockFormat& format);

// Each throws an Error if it fails.

void run(const RenderCommand& command);
void run(const BakeCommand& command);
void run(const PlayCommand& command);
void run(const SpeakerTestCommand& command);
void run(const ReceiveCommand& command);
void run(const DevicesCommand& command);
void run(const InspectCommand& command);
void run(const MapCommand& command);
void run(const ImpulseCommand& command);

} // namespace scenesound::core::app
