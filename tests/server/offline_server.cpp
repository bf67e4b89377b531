#include "tests/server/offline_server.h"

#include "scenegraph/text.h"
#include "tests/server/osc_text.h"

#include <sstream>

namespace scenesound::core::test {

OfflineServer::OfflineServer()
{
    engineSettings.mix.layout = MonoOutput();
    engineSettings.mix.hasLimiter = false;
    settings.mediaRoot = scratch.path();
}

PeerAddress OfflineServer::peer(std::uint8_t host, std::uint16_t port)
{
    return {{.bytes = {10, 0, 0, host}}, port};
}

void OfflineServer::start()
{
    if (server_) {
        return;
    }
    settings.hasScene = scene.has_value();
    engine_.emplace(scene, engineSettings, Output::Offline, DeviceSettings(), diagnostics_);
    server_.emplace(
        *engine_, engineSettings.world, settings,
        [this](ServerProtocol, const PeerAddress& to, std::string_view bytes) {
            replies.push_back({to, std::string(bytes)});
        },
        [this](const std::string& text) { told += text + "\n"; });
}

void OfflineServer::deliver(ServerProtocol protocol, std::string_view bytes,
                            const PeerAddress& from)
{
    start();
    server_->receive(protocol, from, bytes, engine_->time());
}

std::string OfflineServer::exchange(ServerProtocol protocol, std::string_view lines,
                                    const PeerAddress& from)
{
    const bool isOsc = protocol == ServerProtocol::Osc;
    const std::size_t first = replies.size();
    std::istringstream stream{std::string(lines)};
    for (std::string line; std::getline(stream, line, ';');) {
        deliver(protocol, isOsc ? oscPacket(line) : line + '\0', from);
    }

    std::string answers;
    for (const Reply& reply : std::span(replies).subspan(first)) {
        const std::string& bytes = reply.bytes;
        appendToList(answers, isOsc ? oscLine(bytes) : bytes.substr(0, bytes.size() - 1), "; ");
    }
    return answers;
}

std::string OfflineServer::osc(std::string_view lines, const PeerAddress& from)
{
    return exchange(ServerProtocol::Osc, lines, from);
}

std::string OfflineServer::bergen(std::string_view lines, const PeerAddress& from)
{
    return exchange(ServerProtocol::Bergen, lines, from);
}

std::vector<Signal> OfflineServer::hear(double duration)
{
    constexpr std::size_t stepFrames = 240;

    start();
    std::vector<Signal> channels(engine_->mixer().channels().size());
    std::vector<float> step(stepFrames * channels.size());
    for (auto left = std::lround(duration * 200); left > 0; --left) {
        engine_->render(step);
        for (std::size_t index = 0; index < step.size(); ++index) {
            channels[index % channels.size()].samples.push_back(step[index]);
        }
    }
    return channels;
}

void OfflineServer::hearOnlyNumbers()
{
    replies.clear();
    told.clear();
    if (!std::isfinite(hear(0.005).front().rms())) {
        std::abort();
    }
}

std::vector<double> OfflineServer::levelsAt(double frequency)
{
    hear(0.25);
    std::vector<double> levels;
    for (const Signal& channel : hear(0.1)) {
        levels.push_back(channel.amplitudeAt(frequency));
    }
    return levels;
}

} // namespace scenesound::core::test
