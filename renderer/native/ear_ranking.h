#pragma once

#include "renderer/flow/placement.h"

namespace scenesound::core {

/// Keeps a limited number of places for voices that go through ears of their own, and gives them to
/// the loudest. Audio thread.
class EarRanking {
public:
    explicit EarRanking(std::size_t places);

    [[nodiscard]] bool hasFreePlace() const { return holders_.size() < places_; }

    /// Gives the voice a free place, or else that of the softest holder if it is clearly louder.
    void offer(Placement& voice) noexcept;

    /// Frees the place of a voice that is ending, if it has one. It keeps its ears to its end.
    void withdraw(const Placement& voice) noexcept;

private:
    std::size_t places_;
    std::vector<Placement*> holders_;
};

} // namespace scenesound::core
