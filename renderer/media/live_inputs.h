#pragma once

#include "renderer/media/host_stream.h"
#include "renderer/media/pacing.h"

#include <map>

namespace scenesound::core {

/// The sound from outside that a scene is let to hear.
struct InputSettings {
    bool allowsMicrophone = false;
    std::vector<InputStream> streams;

    /// Files that stand for streams, by their identifiers.
    std::map<std::string, std::filesystem::path> files;
};

/// Microphones and connected streams, each opened once. Scene thread.
class LiveInputs {
public:
    LiveInputs(const InputSettings& settings, Pacing pacing);

    void connect(const std::string& identifier, std::shared_ptr<Clip> clip);

    // These two throw an Error with the bare cause.

    [[nodiscard]] std::shared_ptr<Clip> stream(std::string_view identifier) const;
    std::shared_ptr<Clip> microphone(const std::string& name);

    /// Has the host's streams ready for a step to so many seconds after the load.
    void readUpTo(double elapsed);

private:
    bool allowsMicrophone_;
    Pacing pacing_;
    std::vector<HostStream> hostStreams_;
    std::map<std::string, std::shared_ptr<Clip>, std::less<>> streams_;
    std::map<std::string, std::weak_ptr<Clip>> microphones_;
};

} // namespace scenesound::core
