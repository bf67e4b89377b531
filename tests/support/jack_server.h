#pragma once

#include "tests/support/background.h"
#include "tests/support/signal.h"

#include <jack/jack.h>

#include <atomic>
#include <memory>
#include <string>

namespace scenesound::core::test {

/// A JACK server of this process's own, on the dummy driver at 48 kHz. It has no sound card and no
/// network socket.
class JackServer {
public:
    using Client = std::unique_ptr<jack_client_t, int (*)(jack_client_t*)>;

    explicit JackServer(int playbackPorts);

    /// For `runScenesound`.
    [[nodiscard]] static std::string shellPrefix();

    [[nodiscard]] static Client join(const std::string& clientName);

    /// Waits for up to half a minute, and says whether something has been connected to the port.
    static bool awaitCable(const std::string& port);

private:
    BackgroundProcess process_;
};

/// Stands in for a sound card: a client with the inputs "in_1" and so on, which keeps what they get
/// from the first sound on.
class JackRecorder {
public:
    JackRecorder(const std::string& name, std::size_t ports);

    /// Leaves the server.
    std::vector<Signal> finish();

private:
    void record(jack_nframes_t frames);

    std::vector<jack_port_t*> ports_;
    std::vector<Signal> channels_;
    std::atomic<std::size_t> frames_ = 0;
    JackServer::Client client_;
};

} // namespace scenesound::core::test
