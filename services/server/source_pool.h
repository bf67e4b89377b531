#pragma once

#include "renderer/hosting/free_sound_group.h"
#include "renderer/hosting/hosted_engine.h"
#include "services/rate_limit.h"
#include "services/server/errands.h"
#include "services/server/sample_files.h"
#include "services/server/server_settings.h"

namespace scenesound::core {

inline constexpr std::size_t largestServerDatagram = 65536;

/// Is told why work that went on in the background has failed.
using RemoteComplaint = std::function<void(const std::string& cause)>;

/// What the sources of all clients share.
struct SourcePool {
    SourcePool(HostedEngine& engine, ServerSettings ownSettings, const MediaSettings& media)
        : scene(engine.world().scene()), rate(engine.mixer().format().rate),
          clock(engine.mixSettings().clock), settings(std::move(ownSettings)), group(scene),
          files(settings.mediaRoot, media, engine.mixSettings().pacing)
    {
    }

    Scene& scene;
    double rate; ///< Of the output.
    std::shared_ptr<MixClock> clock;
    ServerSettings settings;
    FreeSoundGroup group;

    SampleFiles files;
    Errands loads;   ///< Only these use the files.
    Errands lookUps; ///< Of hosts' names, which can take far longer.

    /// In seconds after the load: when the message that is being followed came.
    double now = 0;

    std::size_t sourceCount = 0;
    std::uint64_t lastId = 0; ///< Of sources and clients.

    std::size_t netstreamCount = 0;
    RateLimit netstreamRequests{4, 64};
    std::vector<char> datagramBuffer = std::vector<char>(largestServerDatagram);
};

} // namespace scenesound::core
