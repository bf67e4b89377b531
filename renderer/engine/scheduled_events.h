#pragma once

#include "scenegraph/node_factory.h"

#include <deque>

namespace scenesound {

/// A request that does not fit the scene, such as one for a node that is not there.
class ArgumentError : public Error {
public:
    using Error::Error;
};

/// An event to be sent from outside, as a user spells it.
struct EventRequest {
    double time = 0; ///< Seconds after the load.
    std::string node;
    std::string field;
    std::string value; ///< In VRML's syntax. An SFTime may be "now", "now+1.5" or "now-1.5".

    /// Reads "SECONDS:NODE.field=VALUE". Throws an ArgumentError.
    static EventRequest parse(std::string_view text);

    /// For messages.
    [[nodiscard]] std::string label() const;
};

/// Sends requested events at their exact times. Those of one time share a cascade.
class ScheduledEvents {
public:
    /// Throws an ArgumentError if a request does not fit the scene.
    ScheduledEvents(std::vector<EventRequest> requests, Scene& scene, NodeFactory& factory,
                    double loadTime);

    /// Brings the scene's clock to `time`, by way of the events that are due.
    void advanceTo(double time);

    [[nodiscard]] bool isEmpty() const { return pending_.empty(); }

private:
    struct Pending {
        double time;
        Event event;
        std::string label;
    };

    void sendNextBatch();

    Scene& scene_;
    std::deque<Pending> pending_;
};

} // namespace scenesound
