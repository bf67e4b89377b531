#include "services/server/netstream.h"

#include "scenegraph/byte_order.h"

namespace scenesound::core {
namespace {

constexpr std::uint16_t netstreamSamples = 1;
constexpr std::uint16_t netstreamRequest = 2;
constexpr std::size_t netstreamChunkHeader = 4;

std::string requestForNetstream(const std::string& seconds)
{
    std::string packet;
    appendNumber(packet, netstreamRequest, std::endian::big);
    appendNumber(packet, static_cast<std::uint16_t>(seconds.size() + 1), std::endian::big);
    return packet + seconds + '\0';
}

/// Each costs memory or a packet to a third party.
void countNetstreamRequest(SourcePool& pool)
{
    if (!pool.netstreamRequests.admits(pool.now)) {
        throw Error("netstreams are being made or asked for too fast");
    }
}

} // namespace

std::vector<float> samplesOfNetstreamPacket(std::string_view packet)
{
    std::vector<float> samples;
    while (packet.size() >= netstreamChunkHeader) {
        const auto type = numberAt<std::uint16_t>(packet, 0, std::endian::big);
        const std::size_t size = numberAt<std::uint16_t>(packet, 2, std::endian::big);
        packet.remove_prefix(netstreamChunkHeader);
        if (size > packet.size()) {
            break;
        }
        if (type == netstreamSamples) {
            appendBergenSamples(packet.substr(0, size), std::endian::big, samples);
        }
        packet.remove_prefix(size);
    }
    return samples;
}

Netstream::Netstream(SourcePool& pool, std::uint64_t owner) : pool_(pool), owner_(owner)
{
    constexpr std::size_t most = 32;
    if (pool_.netstreamCount >= most) {
        throw Error("the server has the most netstreams that it may have, " + std::to_string(most));
    }
    countNetstreamRequest(pool_);
    clip_ =
        std::make_shared<LiveClip>(bergenRate, ChannelLayout{Speaker::FrontCenter}, pool_.clock);
    ++pool_.netstreamCount;
}

void Netstream::setSource(RemoteArguments arguments, RemoteComplaint complain)
{
    Endpoint endpoint{arguments.text("the host")};
    endpoint.port = static_cast<std::uint16_t>(arguments.number("the port", 1, 65535));
    const double seconds = arguments.number("the duration", 0, 1e9);
    arguments.finish();
    countNetstreamRequest(pool_);

    request_ = requestForNetstream(std::to_string(seconds));
    complain_ = std::move(complain);
    socket_.reset();
    lookingUp_ = pool_.lookUps.start(owner_, [this, endpoint] {
        try {
            const auto socket = std::make_shared<Socket>(Socket::exchangeDatagramsWith(endpoint));
            return Errands::Sequel([this, socket] {
                socket_ = socket;
                asksLeft_ = 3;
                nextAskAt_ = 0;
            });
        } catch (const std::exception& error) {
            return Errands::Sequel([this, cause = std::string(error.what())] { complain_(cause); });
        }
    });
}

void Netstream::setBuffer(RemoteArguments arguments)
{
    const double depth = arguments.number("the buffer", 0, JitterBuffer::mostDepth);
    arguments.finish();

    // The socket is read once a step.
    constexpr double leastDepth = 0.02;
    newDepth_ = std::max(depth, leastDepth);
}

void Netstream::update()
{
    constexpr int mostPacketsInStep = 32;

    if (const auto depth = std::exchange(newDepth_, std::nullopt)) {
        buffer_.emplace(*clip_, static_cast<int>(bergenRate), *depth);
    }
    if (!socket_ || !buffer_) {
        return;
    }

    try {
        for (int count = 0; count < mostPacketsInStep; ++count) {
            const auto datagram = socket_->receiveNow(pool_.datagramBuffer);
            if (!datagram) {
                break;
            }
            if (std::exchange(asksLeft_, 0) > 0) {
                buffer_->restart();
            }
            if (const auto samples = samplesOfNetstreamPacket(datagram->bytes); !samples.empty()) {
                buffer_->receive(samples);
            }
        }
        ask();
    } catch (const Error& error) {
        complain_(std::string("the stream's host does not answer: ") + error.what());
    }
}

void Netstream::ask()
{
    if (asksLeft_ > 0 && pool_.now >= nextAskAt_) {
        --asksLeft_;
        nextAskAt_ = pool_.now + 1;
        socket_->send(request_);
    }
}

} // namespace scenesound::core
