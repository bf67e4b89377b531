#pragma once

#include "renderer/engine/node_catalog.h"

#include <deque>
#include <variant>

namespace scenesound::core {

/// An event to be sent from outside, as a user spells it.
struct EventRequest {
    double time = 0;  ///< Seconds after the load.
    std::string node; ///< As a NodeCatalog has it.
    std::string field;
    std::string value; ///< In VRML's syntax. An SFTime may be "now", "now+1.5" or "now-1.5".

    /// Reads "SECONDS:NODE.field=VALUE". Throws an ArgumentError.
    static EventRequest parse(std::string_view text);

    /// For messages.
    [[nodiscard]] std::string label() const;
};

/// A click on a TouchSensor, as a user spells it.
struct TouchRequest {
    double time = 0;    ///< Seconds after the load.
    std::string sensor; ///< As a NodeCatalog has it.
    double hold = 0;    ///< Seconds from the press to the release.

    /// Reads "SECONDS:NODE" or "SECONDS+HOLD:NODE". Throws an ArgumentError.
    static TouchRequest parse(std::string_view text);

    /// For messages.
    [[nodiscard]] std::string label() const;
};

/// Sends requested events and clicks at their exact times. The events of one time share a cascade,
/// and its clicks come after them.
class ScheduledEvents {
public:
    /// The scene must have started. A request that does not fit it is an ArgumentError: at once, or
    /// when it is due if a Script or an Inline might add its node until then.
    ScheduledEvents(const std::vector<EventRequest>& events,
                    const std::vector<TouchRequest>& touches, Scene& scene);

    /// Brings the scene's clock to `time`, by way of the events that are due.
    void advanceTo(double time);

    [[nodiscard]] bool isEmpty() const { return pending_.empty(); }

private:
    struct Pending {
        double time;
        std::variant<EventRequest, TouchRequest> request;

        /// For a touch, just the node. It is null until it has been looked up.
        Event event = {};

        /// A touch is pending twice.
        bool isRelease = false;
    };

    enum class Unknown : std::uint8_t { IsAnError, MayComeLater };

    void lookUp(const std::deque<Pending>::iterator& end, Unknown unknown);
    void sendNextBatch();

    Scene& scene_;
    std::deque<Pending> pending_;
    std::deque<NodeHold> holds_; ///< On all that the requests name.
};

} // namespace scenesound::core
