#pragma once

#include "renderer/flow/voice.h"

#include <list>
#include <utility>

namespace scenesound::core {

/// The voices of one lane, and their sum. For one audio thread at a time.
class alignas(cacheLineSize) MixLane {
public:
    MixLane(std::size_t busWidth, std::size_t frames) : bus_(busWidth, frames) {}

    /// Takes over the first of these voices.
    void admit(std::list<Voice>& starting) noexcept;

    /// Runs its voices for a block. `lastPlanned` is the latest block whose plan has come.
    void render(std::int64_t block, std::int64_t lastPlanned, VoiceWorkspace& workspace) noexcept;

    /// Hands over the voices that have rung out.
    void dismissFinished(std::list<Voice>& finished) noexcept;

    [[nodiscard]] std::size_t voiceCount() const { return voices_.size(); }
    [[nodiscard]] const Bus& sum() const { return bus_; }

    /// Of the voices that the last block left in the bed, the loudest, or null. It is given once.
    Voice* takeContender() noexcept { return std::exchange(contender_, nullptr); }

private:
    void noteContender(Voice& voice) noexcept;

    std::list<Voice> voices_;
    std::list<Voice> finished_;
    Bus bus_;
    Voice* contender_ = nullptr;
};

} // namespace scenesound::core
