#pragma once

#include "renderer/hosting/hosted_engine.h"
#include "renderer/output/audio_file_writer.h"

namespace scenesound::core {

/// A world that plays on a device by the wall clock until it is stopped, and may be recorded. It is
/// what the services steer. For the scene thread.
class LiveSession {
public:
    /// Without a scene the world is empty, and without a recording nothing is written. The
    /// settings' duration, if any, ends the session. Throws an Error.
    LiveSession(const std::filesystem::path& scene, const EngineSettings& settings,
                const DeviceSettings& device, const std::filesystem::path& recording,
                Diagnostics& diagnostics);

    [[nodiscard]] HostedEngine& engine() { return engine_; }

    /// Takes a step every 5 ms, and calls `goesOn` before each, until that returns false. The
    /// recording is kept even if a step throws.
    void run(const std::function<bool()>& goesOn);

private:
    void stepUntilStopped(const std::function<bool()>& goesOn);
    void record();
    void finishRecording();

    std::optional<double> duration_;
    HostedEngine engine_;
    std::optional<AudioFileWriter> recording_;
};

} // namespace scenesound::core
