#include "services/cluster/receiver.h"

#include "services/cluster/machine_time.h"

namespace scenesound::core {
namespace {

/// Twice what a gigabit network can bring of full packets.
constexpr double mostPacketsPerSecond = 160'000;

Socket listenForStreams(const Endpoint& address)
{
    try {
        Socket socket = Socket::listenForDatagrams(address);
        socket.reserve(8 << 20);
        return socket;
    } catch (const Error& error) {
        throw Error("cannot listen on " + inQuotes(address.host) + ", port " +
                    std::to_string(address.port) + ": " + error.what());
    }
}

PeerAddress clockAddressBeside(PeerAddress sound)
{
    ++sound.port;
    return sound;
}

} // namespace

Receiver::Receiver(const ReceiverSettings& settings, AudioDevice* device)
    : settings_(settings), device_(device), cardClock_(settings.playout.rate),
      block_(static_cast<std::size_t>(fadeDuration * settings.playout.rate) *
             settings.playout.channels),
      playout_(settings.playout), socket_(listenForStreams(settings.address)),
      keeper_(machineTime()), packetLimit_(mostPacketsPerSecond, mostPacketsPerSecond),
      clock_(clockAddressBeside(socket_.ownAddress())),
      listener_([this](const std::stop_token& stop) { listen(stop); })
{
}

Receiver::Block Receiver::playBlock()
{
    const std::optional<HeardTime> heard = renderBlock();
    if (device_ != nullptr) {
        device_->write(block_, settings_.playout.channels);
    }
    return {block_, heard ? std::optional(heard->time) : std::nullopt};
}

void Receiver::finish()
{
    if (device_ == nullptr) {
        return;
    }

    renderBlock();
    for (std::size_t index = 0; index < block_.size(); ++index) {
        block_[index] *= 1 - static_cast<float>(index + 1) / static_cast<float>(block_.size());
    }
    device_->write(block_, settings_.playout.channels);
    device_->drain();
}

std::optional<HeardTime> Receiver::renderBlock()
{
    std::optional<HeardTime> heard = readClock();
    if (heard) {
        heard->time += settings_.outputDelay;
    }
    playedFrames_ += static_cast<std::int64_t>(block_.size() / settings_.playout.channels);

    const std::scoped_lock lock(mutex_);
    if (failure_) {
        std::rethrow_exception(failure_);
    }
    playout_.render(block_, heard, machineTime());
    return heard;
}

std::optional<HeardTime> Receiver::readClock()
{
    if (device_ == nullptr) {
        idealStart_ = idealStart_.value_or(machineTime());
        const double due =
            *idealStart_ + static_cast<double>(playedFrames_) / settings_.playout.rate;
        std::this_thread::sleep_for(std::chrono::duration<double>(due - machineTime()));
        return HeardTime{due};
    }

    // In this order, being held up makes the reading too late and never too early.
    std::optional<double> reading = device_->timeUntilHeard();
    if (reading) {
        *reading += machineTime();
    }
    return cardClock_.follow(playedFrames_, reading, device_->underruns());
}

void Receiver::listen(const std::stop_token& stop)
{
    constexpr std::size_t largestDatagram = 65536;
    try {
        std::vector<char> buffer(largestDatagram);
        while (const auto datagram = socket_.receiveFromAny(buffer, stop)) {
            refusedPackets_ += take(*datagram) ? 0U : 1U;
        }
    } catch (...) {
        const std::scoped_lock lock(mutex_);
        failure_ = std::current_exception();
    }
}

bool Receiver::take(const Socket::Datagram& datagram)
{
    const double now = machineTime();
    if (!packetLimit_.admits(now)) {
        return false;
    }

    if (const auto word = parseTermsPacket(datagram.bytes)) {
        if (const auto terms = keeper_.answer(*word, now)) {
            socket_.sendTo(datagram.sender, encodeTermsPacket({*terms, TermsPacket::Stance::Holds,
                                                               word->shardIndex}));
        }
        return true;
    }
    if (auto packet = parseSoundPacket(datagram.bytes)) {
        const std::scoped_lock lock(mutex_);
        playout_.take(std::move(*packet), datagram.sender, now);
        return true;
    }
    return false;
}

std::vector<ClusterNews> Receiver::takeNews()
{
    const std::scoped_lock lock(mutex_);
    return playout_.takeNews();
}

double Receiver::missedTime() const
{
    const std::scoped_lock lock(mutex_);
    return playout_.missedTime();
}

double Receiver::deepestLimiting() const
{
    const std::scoped_lock lock(mutex_);
    return playout_.deepestLimiting();
}

} // namespace scenesound::core
