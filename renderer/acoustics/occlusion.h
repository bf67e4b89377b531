#pragma once

#include "renderer/acoustics/route_search.h"
#include "renderer/acoustics/side_path.h"

namespace scenesound::core {

/// What the obstacles leave of one source's sound: the part that passes straight through them, and
/// the part that bends round them. It starts each trace from the route of the last.
class Occlusion {
public:
    /// Where else to look for a route. The fan may be null.
    struct Leads {
        const Fan* fan = nullptr;
        std::span<const Enclosure::Walk> walks = {};

        /// Whether the fan is the listener's. As a last resort, one is then cast from the source
        /// too.
        bool isFromListener = false;
    };

    enum class Effort : std::uint8_t {
        Following, ///< It looks for a new route only if it has none.
        Searching, ///< It looks for a better one too.
        Settling,  ///< The same, and it pulls them as taut as they will go.
    };

    /// Traces the straight line alone, and gives up any bent path.
    void traceThrough(Sight& sight);

    void trace(Sight& sight, const Leads& leads, const Medium& medium, Effort effort);

    [[nodiscard]] bool isBlocked() const { return isBlocked_; }

    /// The amplitudes of the straight sound, as those switches have it.
    [[nodiscard]] Bands straight(const Propagation& propagation) const;

    /// Its gain is against the sound that would come straight, were nothing in the way.
    [[nodiscard]] const std::optional<SidePath>& bent() const { return bent_; }

    /// Of the bent path: see `opennessOf`.
    [[nodiscard]] double openness() const { return openness_; }

private:
    /// Returns the first obstacle.
    std::optional<Hit> crossWalls(Sight& sight);

    const Fan& fanOfSource(Sight& sight);

    /// Takes the route if it is clearly louder than the one that there is.
    void offer(std::optional<Route> route, std::uint64_t id, Sight& sight, const Medium& medium,
               Effort effort);

    Bands transmitted_ = Bands::Ones(); ///< Shares of the intensity.
    std::optional<SidePath> bent_;
    Route route_; ///< The last that was clear, though it may have been straight.
    std::optional<Fan> sourceFan_;
    std::uint64_t fannedRevision_ = 0; ///< Of the obstacles.
    std::uint64_t routeId_ = 0;
    double openness_ = 0;
    bool isBlocked_ = false;
};

} // namespace scenesound::core
