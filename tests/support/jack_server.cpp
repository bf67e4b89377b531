#include "tests/support/jack_server.h"

#include <unistd.h>

#include <algorithm>
#include <stdexcept>

namespace scenesound::core::test {
namespace {

constexpr double longestRecording = 30;

std::string serverName()
{
    return "scenesound-tests-" + std::to_string(getpid());
}

} // namespace

// With --sync the server waits for a slow client, so a busy machine loses no samples.
JackServer::JackServer(int playbackPorts)
    : process_("jackd --no-realtime --sync --timeout 10000 --name " + serverName() +
               " -d dummy --rate 48000 --period 1024 --playback " + std::to_string(playbackPorts) +
               " >/dev/null 2>&1")
{
    if (!eventually([] { return join("probe") != nullptr; })) {
        throw std::runtime_error("cannot start jackd");
    }
}

std::string JackServer::shellPrefix()
{
    return "JACK_DEFAULT_SERVER=" + serverName();
}

JackServer::Client JackServer::join(const std::string& clientName)
{
    jack_set_error_function([](const char*) {});
    const auto options = static_cast<jack_options_t>(JackNoStartServer | JackServerName);
    return {jack_client_open(clientName.c_str(), options, nullptr, serverName().c_str()),
            jack_client_close};
}

bool JackServer::awaitCable(const std::string& port)
{
    const Client client = join("probe");
    return eventually(
        [&] { return jack_port_connected(jack_port_by_name(client.get(), port.c_str())) > 0; });
}

JackRecorder::JackRecorder(const std::string& name, std::size_t ports)
    : channels_(ports, constant(0, longestRecording)), client_(JackServer::join(name))
{
    while (ports_.size() < ports) {
        const std::string port = "in_" + std::to_string(ports_.size() + 1);
        ports_.push_back(jack_port_register(client_.get(), port.c_str(), JACK_DEFAULT_AUDIO_TYPE,
                                            JackPortIsInput, 0));
    }
    const auto onCycle = [](jack_nframes_t frames, void* self) {
        static_cast<JackRecorder*>(self)->record(frames);
        return 0;
    };
    jack_set_process_callback(client_.get(), onCycle, this);
    jack_activate(client_.get());
}

std::vector<Signal> JackRecorder::finish()
{
    client_.reset();
    const std::size_t frames = frames_;
    for (Signal& channel : channels_) {
        channel.samples.resize(frames);
    }
    return channels_;
}

void JackRecorder::record(jack_nframes_t frames)
{
    const std::size_t first = frames_;
    if (first + frames > channels_.front().samples.size()) {
        return;
    }

    bool hasSounded = first > 0;
    for (std::size_t port = 0; port < ports_.size(); ++port) {
        const auto* samples = static_cast<float*>(jack_port_get_buffer(ports_[port], frames));
        std::copy_n(samples, frames, &channels_[port].samples[first]);
        hasSounded = hasSounded ||
                     std::any_of(samples, samples + frames, [](float one) { return one != 0; });
    }
    frames_ = hasSounded ? first + frames : 0;
}

} // namespace scenesound::core::test
