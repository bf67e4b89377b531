#pragma once

#include "renderer/network/socket.h"
#include "tests/support/background.h"
#include "tests/support/scratch_directory.h"

#include <fstream>

namespace scenesound::core::test {

/// `scenesound conference` on a free port of the loopback interface, with a recording.
class RunningConference {
public:
    /// Waits until it listens. Both texts are for the shell: the second sets variables.
    explicit RunningConference(const std::string& arguments, const std::string& variables = "");

    [[nodiscard]] int port() const { return port_; }
    [[nodiscard]] std::string uri() const;
    [[nodiscard]] std::string log() const { return readFile(scratch_ / "log"); }

    /// Waits until the log has that text.
    [[nodiscard]] bool says(const std::string& text) const;

    void type(const std::string& line);

    /// Ends it by SIGTERM, and returns what it has recorded. Throws if it fails.
    std::vector<Signal> finish();

private:
    ScratchDirectory scratch_;
    std::fstream keyboard_;
    std::optional<BackgroundProcess> process_;
    int port_ = 0;
};

/// A baresip that has one codec, plays a sound and records what it hears.
class Baresip {
public:
    /// The sound is at the codec's rate. Without a callee it answers.
    Baresip(const std::string& user, const std::string& codec, const Signal& sound,
            const std::string& callee = "");

    [[nodiscard]] std::string uri() const { return uri_; }
    [[nodiscard]] std::string log() const { return readFile(scratch_ / "log"); }

    /// Ends it with a BYE, and returns what it has heard.
    Signal hangUp();

    /// Ends it without a word.
    void vanish();

private:
    ScratchDirectory scratch_;
    std::string uri_;
    std::optional<BackgroundProcess> process_;
};

/// A sipp that runs a scenario once.
class Sipp {
public:
    /// `steps` is what the scenario's element holds. Without a port to call, it waits for a call.
    explicit Sipp(const std::string& steps, std::optional<int> calledPort = std::nullopt);

    [[nodiscard]] int port() const { return port_; }

    /// Waits for its end.
    [[nodiscard]] bool succeeds() { return process_->wait() == 0; }

    /// The steps of a call in PCMA that takes that `exec` action, and waits for the BYE.
    static std::string callFrom(const std::string& user, const std::string& action);

private:
    ScratchDirectory scratch_;
    int port_;
    std::optional<BackgroundProcess> process_;
};

/// A caller whose every packet is the test's own.
class HandMadePhone {
public:
    HandMadePhone(std::string user, int calledPort);

    /// Such as `describe("0 8", "a=sendonly\r\n")`.
    [[nodiscard]] std::string describe(const std::string& payloadTypes,
                                       const std::string& attributes = "") const;

    /// Sends a request within its call, and returns the final response. Throws if none comes.
    std::string request(const std::string& method, const std::string& body = "",
                        const std::string& headers = "");

    /// The same, and acknowledges the response, with the answer if there is one.
    std::string invite(const std::string& offer, const std::string& answer = "",
                       const std::string& headers = "");

    /// Waits for a request, and answers it with 200 unless it `isDeaf`.
    bool awaits(const std::string& method, bool isDeaf = false);

    [[nodiscard]] int calledMediaPort() const { return calledMediaPort_; }

    /// Sends 20 ms in PCMA, as the packet of that number.
    void speak(std::uint16_t number, std::span<const float> samples);

    /// The RTP packets that have come since the last call.
    std::vector<std::string> takePackets();

private:
    void send(const std::string& method, const std::string& body, const std::string& headers);
    std::optional<std::string> await(const std::function<bool(const std::string&)>& isWanted);

    std::string user_;
    int calledPort_;
    Socket signals_;
    Socket media_;
    int sequence_ = 0;
    std::string calledTag_;
    int calledMediaPort_ = 0;
};

/// A-law, by the segments of ITU-T G.711.
std::string encodeALaw(std::span<const float> samples);
std::vector<float> decodeALaw(std::string_view bytes);

/// The packet of PCMA that has that number in a stream of 20 ms each.
std::string aLawPacketOf(std::uint16_t number, std::span<const float> samples);

} // namespace scenesound::core::test
