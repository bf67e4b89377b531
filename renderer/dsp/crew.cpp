#include "renderer/dsp/crew.h"

#include <pthread.h>

#include <chrono>

namespace scenesound::core {
namespace {

/// A helper stays awake for so long after a round. Waking takes about as long as a small round.
constexpr std::chrono::microseconds wakefulness{500};

} // namespace

Crew::Crew(std::size_t helpers, const char* threadName, Work work) : work_(std::move(work))
{
    for (std::size_t member = 1; member <= helpers; ++member) {
        helpers_.emplace_back([this, member, threadName](const std::stop_token& stop) {
            pthread_setname_np(pthread_self(), threadName);
            help(member, stop);
        });
    }
}

void Crew::begin(std::size_t parts) noexcept
{
    unfinishedParts_ = parts;
    unclaimedParts_ = parts;
    if (parts > 1) {
        wakeHelpers();
    }
}

void Crew::finish() noexcept
{
    takeParts(0);
    while (unfinishedParts_ > 0) {
        std::this_thread::yield();
    }
}

void Crew::help(std::size_t member, const std::stop_token& stop) noexcept
{
    const std::stop_callback wakeToStop(stop, [this] { wakeHelpers(); });

    for (std::uint32_t round = round_; !stop.stop_requested(); round = round_) {
        takeParts(member);

        const auto bedtime = std::chrono::steady_clock::now() + wakefulness;
        while (round_ == round && std::chrono::steady_clock::now() < bedtime) {
            std::this_thread::yield();
        }
        round_.wait(round);
    }
}

void Crew::takeParts(std::size_t member) noexcept
{
    for (std::size_t left = unclaimedParts_; left > 0;) {
        if (unclaimedParts_.compare_exchange_weak(left, left - 1)) {
            work_(left - 1, member);
            --unfinishedParts_;
        }
    }
}

void Crew::wakeHelpers() noexcept
{
    ++round_;
    round_.notify_all();
}

} // namespace scenesound::core
