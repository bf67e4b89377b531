#pragma once

#include "renderer/engine/world.h"
#include "services/conference/level_control.h"
#include "services/conference/talker_sound.h"

#include <list>

namespace scenesound::core {

/// The talkers in a world: who sits where, and how loud. It knows nothing of calls. For the scene
/// thread.
///
/// A wish is for whoever has that name or that "user@host", now or later.
class ConferenceRoom {
public:
    /// The level control's meters decide whether it does anything. Both must outlive the room.
    ConferenceRoom(World& world, LevelControl& levels) : world_(world), levels_(levels) {}

    /// Returns the talker's name: a harmless form of `user`, with a number if that is taken.
    std::string join(std::string_view user, std::string_view host, std::shared_ptr<Clip> clip,
                     int priority = 0);
    void leave(std::string_view name);

    /// From left to right, but for those with a place or a priority of their own.
    [[nodiscard]] std::vector<std::string> names() const;

    /// The name of the one who is meant, if that one is here.
    [[nodiscard]] std::optional<std::string> find(std::string_view who) const;

    /// Where one who is here is, or is going to.
    [[nodiscard]] std::string describePlace(std::string_view name) const;

    /// Without a seat the room chooses again. This and `tie` each undo the other.
    void place(std::string_view who, const std::optional<Seat>& seat);

    /// Throws an ArgumentError if a voice cannot follow that node.
    void tie(std::string_view who, std::string_view node);

    void setPriority(std::string_view who, int priority);
    void setGain(std::string_view who, double decibels);

    /// Before each step of the world, with the time that it goes to.
    void prepareStep(double time);

private:
    struct Avatar {
        Avatar(std::string_view nodeName, Node& node) : name(nodeName), group(node), hold(node) {}

        std::string name;
        Node& group;
        NodeHold hold;
    };

    /// Nothing for a seat of the room's choice.
    using Place = std::variant<std::monostate, Seat, std::shared_ptr<Avatar>>;

    struct Talker {
        Talker(Scene& scene, std::string soundName, std::shared_ptr<Clip> clip)
            : sound(scene, std::move(soundName), std::move(clip))
        {
        }

        [[nodiscard]] bool isMeantBy(std::string_view who) const;

        TalkerSound sound;
        std::string name;
        std::string address;
        int priority = 0;
        std::string placeText;
        double leftAt = 0;
    };

    /// The newest wish comes last.
    template <typename Value>
    using Wishes = std::vector<std::pair<std::string, Value>>;

    template <typename Value>
    void wish(Wishes<Value>& wishes, std::string_view who, Value value);

    template <typename Value>
    static Value wishOf(const Wishes<Value>& wishes, const Talker& talker, Value usual);

    void arrange();

    World& world_;
    LevelControl& levels_;
    std::list<Talker> row_;
    std::list<Talker> leaving_;
    std::uint64_t talkersEver_ = 0;
    double time_ = 0;

    Wishes<Place> places_;
    Wishes<int> priorities_;
    Wishes<double> gains_;
};

} // namespace scenesound::core
