#pragma once

#include "services/server/sound_server.h"
#include "tests/support/scratch_directory.h"

namespace scenesound::core::test {

/// A sound server without sockets, on a clock that runs only as it is heard. It starts at its first
/// use, so the settings can be changed until then. It is in mono, without a limiter.
class OfflineServer {
public:
    struct Reply {
        PeerAddress to;
        std::string bytes;
    };

    OfflineServer();

    /// A port of the machine 10.0.0.`host`, which no packet ever reaches.
    static PeerAddress peer(std::uint8_t host = 1, std::uint16_t port = 5000);

    void deliver(ServerProtocol protocol, std::string_view bytes, const PeerAddress& from = peer());

    // Each sends lines that semicolons part, and returns the replies in the same form.

    std::string osc(std::string_view lines, const PeerAddress& from = peer());
    std::string bergen(std::string_view lines, const PeerAddress& from = peer());

    /// The next so many seconds, in steps of 5 ms.
    std::vector<Signal> hear(double duration);

    /// For fuzzers: forgets what was said, takes a step, and aborts if a sample is not finite.
    void hearOnlyNumbers();

    /// Of each channel, once sound has had time to come from 50 m.
    std::vector<double> levelsAt(double frequency);
    double levelAt(double frequency) { return levelsAt(frequency).front(); }

    ScratchDirectory scratch; ///< It is the media root.
    std::optional<std::filesystem::path> scene;
    EngineSettings engineSettings;
    ServerSettings settings;

    std::vector<Reply> replies; ///< All so far.
    std::string told;

private:
    void start();
    std::string exchange(ServerProtocol protocol, std::string_view lines, const PeerAddress& from);

    Diagnostics diagnostics_;
    std::optional<HostedEngine> engine_;
    std::optional<SoundServer> server_;
};

} // namespace scenesound::core::test
