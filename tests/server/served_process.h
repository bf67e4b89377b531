#pragma once

#include "tests/support/background.h"
#include "tests/support/loopback.h"
#include "tests/support/scratch_directory.h"

namespace scenesound::core::test {

/// `scenesound serve` on free ports of the loopback interface, with OpenAL's null device. It
/// records.
class ServedProcess {
public:
    /// Waits until it listens. `options` are words for the shell.
    explicit ServedProcess(const std::string& options);

    [[nodiscard]] pid_t id() const { return process_.id(); }
    [[nodiscard]] int oscPort() const { return portAfter("OSC on 127.0.0.1:"); }
    [[nodiscard]] int bergenPort() const { return portAfter("Bergen on 127.0.0.1:"); }

    /// What it has written to standard error so far.
    [[nodiscard]] std::string log() const { return readFile(scratch_ / "log"); }

    /// Sends a line as OSC, and waits for the reply.
    [[nodiscard]] std::string ask(std::string_view line) const;

    /// Ends it by SIGTERM, and returns the recording. Throws unless its status is 0.
    std::vector<Signal> finish();

private:
    [[nodiscard]] int portAfter(const std::string& words) const;

    ScratchDirectory scratch_;
    BackgroundProcess process_;
    LoopbackSocket asker_{LoopbackSocket::Kind::Datagrams};
};

} // namespace scenesound::core::test
