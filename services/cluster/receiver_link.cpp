#include "services/cluster/receiver_link.h"

#include "services/cluster/machine_time.h"
#include "services/cluster/network_clock.h"

#include <array>

namespace scenesound::core {
namespace {

/// Larger than any answer, so that a longer datagram does not pass for one.
using AnswerBuffer = std::array<char, 128>;

Socket openLineTo(const StreamTarget& target, int portsOn)
{
    try {
        return Socket::exchangeDatagramsWith(
            {target.address.host, static_cast<std::uint16_t>(target.address.port + portsOn)});
    } catch (const Error& error) {
        throw Error("cannot stream to " + inQuotes(target.label()) + ": " + error.what());
    }
}

/// While nobody listens at the other end, any call on the socket may fail. The clock's silence
/// tells of that.
template <typename Call>
void despiteAbsentPeer(const Call& call)
{
    try {
        call();
    } catch (const Error&) { // NOLINT(bugprone-empty-catch)
    }
}

} // namespace

ReceiverLink::ReceiverLink(StreamTarget target)
    : target_(std::move(target)), soundSocket_(openLineTo(target_, 0)),
      clockSocket_(openLineTo(target_, 1)),
      listener_([this](const std::stop_token& stop) { takeClockAnswers(stop); }),
      asker_([this](const std::stop_token& stop) { keepAsking(stop); })
{
}

ReceiverLink::~ReceiverLink()
{
    listener_.request_stop();
    asker_ = {};
    if (word_) {
        word_->stance = TermsPacket::Stance::Leaves;
        send(encodeTermsPacket(*word_));
    }
}

void ReceiverLink::send(std::string_view datagram) const
{
    despiteAbsentPeer([&] { soundSocket_.send(datagram); });
}

std::optional<double> ReceiverLink::clockOffsetIn(double seconds) const
{
    const std::scoped_lock lock(mutex_);
    return offset_.at(machineTime(), seconds);
}

void ReceiverLink::say(const TermsPacket& word)
{
    const std::scoped_lock lock(mutex_);
    word_ = word;
}

std::optional<Terms> ReceiverLink::keptTerms() const
{
    const std::scoped_lock lock(mutex_);
    return keptTerms_;
}

void ReceiverLink::keepAsking(const std::stop_token& stop)
{
    constexpr std::chrono::milliseconds betweenQuestions{25};
    constexpr std::size_t questionsPerWord = 4;

    for (std::size_t question = 0; !stop.stop_requested(); ++question) {
        despiteAbsentPeer([this] { clockSocket_.send(encodeClockQuestion(machineTime())); });
        if (question % questionsPerWord == 0) {
            despiteAbsentPeer([this] { exchangeTerms(); });
        }
        std::this_thread::sleep_for(betweenQuestions);
    }
}

void ReceiverLink::exchangeTerms()
{
    const std::scoped_lock lock(mutex_);
    if (!word_) {
        return;
    }

    send(encodeTermsPacket(*word_));
    AnswerBuffer buffer{};
    while (const auto datagram = soundSocket_.receiveNow(buffer)) {
        if (const auto answer = parseTermsPacket(datagram->bytes)) {
            keptTerms_ = answer->terms;
        }
    }
}

void ReceiverLink::takeClockAnswers(const std::stop_token& stop)
{
    constexpr double longestRoundTrip = 1;

    AnswerBuffer buffer{};
    while (!stop.stop_requested()) {
        despiteAbsentPeer([&] {
            const auto datagram = clockSocket_.receiveFromAny(buffer, stop);
            const double now = machineTime();
            const auto answer = datagram ? parseClockAnswer(datagram->bytes) : std::nullopt;
            if (answer && answer->asked <= now && now - answer->asked < longestRoundTrip) {
                const std::scoped_lock lock(mutex_);
                offset_.add(answer->asked, answer->told, now);
            }
        });
    }
}

} // namespace scenesound::core
