#pragma once

#include "scenegraph/document.h"
#include "scenegraph/event_loop.h"
#include "scenegraph/field_listener.h"
#include "scenegraph/prefetch.h"

#include <algorithm>
#include <memory>
#include <type_traits>

namespace scenesound::core {

class Scene;
class Scope;

/// A field whose values are known to be stored as `Value`.
template <typename Value>
struct Field {
    FieldIndex index{};

    operator FieldIndex() const { return index; }
    bool operator==(const Field&) const = default;
};

/// A node of any type: its field values, its routes and its listeners. A type without behaviour
/// needs no subclass. A Scope owns every node; all of this is for the scene thread.
class Node {
public:
    Node(Scene& scene, const NodeType& type);
    Node(const Node&) = delete;
    Node& operator=(const Node&) = delete;
    virtual ~Node();

    [[nodiscard]] Scene& scene() const { return scene_; }
    [[nodiscard]] const NodeType& type() const { return *type_; }
    [[nodiscard]] SourceLocation location() const;

    /// What it was made from, and with. A scene's root has neither.
    [[nodiscard]] const NodePattern* pattern() const { return pattern_; }
    [[nodiscard]] Scope* scope() const { return scope_; }

    /// The scope of an Inline's file or of a prototype's body, or null.
    [[nodiscard]] virtual const Scope* innerScope() const { return nullptr; }

    /// The node that this one stands for: itself, unless it is a prototype's instance.
    [[nodiscard]] virtual Node& actual() { return *this; }

    [[nodiscard]] bool isRetired() const;

    /// The DEF name, or nothing.
    [[nodiscard]] std::string_view name() const;

    /// For messages: "AudioClip 'Bell'", or just "AudioClip".
    [[nodiscard]] std::string label() const;

    /// The nodes that hold this one in a field, once for each time that they do.
    [[nodiscard]] const Nodes& parents() const { return parents_; }

    /// The reference holds until any field of this node is next set.
    [[nodiscard]] const FieldValue& value(FieldIndex field) const
    {
        const Slot* slot = findSlot(field);
        return slot != nullptr ? slot->value : firstValue(field);
    }

    template <typename Value>
    [[nodiscard]] const Value& get(Field<Value> field) const
    {
        return std::get<Value>(value(field));
    }

    /// Looks up a field that the type is known to have.
    template <typename Value>
    [[nodiscard]] Field<Value> field(std::string_view name) const
    {
        return {type_->find(name).value()};
    }

    /// The same, and reads it.
    template <typename Value>
    [[nodiscard]] const Value& get(std::string_view name) const
    {
        return get(field<Value>(name));
    }

    /// Looks up a field that the type may lack, and reads it.
    template <typename Value>
    [[nodiscard]] const Value* find(std::string_view name) const
    {
        const auto index = type_->find(name);
        return index ? std::get_if<Value>(&value(*index)) : nullptr;
    }

    /// Sets a field without any event, as a parser does.
    void initialize(FieldIndex field, FieldValue value);

    /// Adds a node to an MFNode field, or puts it into an SFNode field, without any event.
    void initializeChild(FieldIndex field, Node& child);

    /// The types must be the same. A route that exists already is not added again.
    void addRoute(FieldIndex output, Port target);
    void removeRoute(FieldIndex output, Port target);
    [[nodiscard]] std::span<const Port> routesFrom(FieldIndex output) const;

    void warn(std::string text) const;

    /// Asks for the memory that an update or an event will touch: see `prefetchAhead`.
    virtual void prefetchParts(Hops hops) const noexcept;

protected:
    /// Called once or more when the node has its values, for it to make the scope within it.
    virtual void expand() {}

    /// Called once, in its first cascade, when the node has its values and routes.
    virtual void start() {}

    /// Called when all that start with it have started, and before any of their events is routed.
    virtual void afterStart() {}

    /// Called when its Inline is unloaded, or the world ends.
    virtual void shutDown() {}

    /// Takes an event. By default a field stores it and passes it on, and an input `set_x` stores
    /// it in `x`.
    virtual void receive(FieldIndex field, FieldValue value);

    /// Takes an event from a node of its inner scope.
    virtual void receiveFromBody(Port sender, FieldIndex field, FieldValue value);

    /// Called as the node has asked of the EventLoop: after events, at a time, or at every step.
    virtual void update() {}

    /// Called when the node gains a route or a listener.
    virtual void observersChanged() {}

    /// Stores the value and tells the listeners. Routes get it unless the field has already fired
    /// in this cascade, which is how the standard breaks loops (X3D 4.4.8.3).
    void emitValue(FieldIndex field, FieldValue value);

    template <typename Value>
    void emit(Field<Value> field, std::type_identity_t<Value> value)
    {
        // What animations send is stored in place, without a FieldValue in between.
        if constexpr (std::is_same_v<Value, double> || std::is_same_v<Value, Tuple>) {
            Slot& slot = slotFor(field);
            slot.value = value;
            announce(slot);
        } else {
            emitValue(field, FieldValue(std::move(value)));
        }
    }

    [[nodiscard]] bool hasFired(FieldIndex field) const;
    [[nodiscard]] bool isObserved(FieldIndex field) const;
    [[nodiscard]] EventLoop& events() const;

private:
    friend class EventLoop;
    friend class FieldListener;
    friend class Scene;
    friend class Scope;

    /// Only fields that were set or routed take up room.
    struct Slot {
        FieldIndex field{};
        std::uint64_t firedInCascade = 0;
        FieldValue value;
        std::vector<Port> routes;
    };

    [[nodiscard]] const Slot* findSlot(FieldIndex field) const
    {
        for (const Slot& slot : slots_) {
            if (slot.field == field) {
                return &slot;
            }
        }
        return nullptr;
    }

    [[nodiscard]] const FieldValue& firstValue(FieldIndex field) const
    {
        return pattern_ != nullptr ? pattern_->value(field) : type_->field(field).defaultValue;
    }

    Slot& slotFor(FieldIndex field)
    {
        const auto slot = std::ranges::find(slots_, field, &Slot::field);
        return slot != slots_.end() ? *slot : addSlot(field);
    }

    Slot& addSlot(FieldIndex field);
    void store(Slot& slot, FieldValue&& value);

    /// Tells the routes and the listeners of the slot's new value.
    void announce(Slot& slot);

    Scene& scene_;
    const NodeType* type_;
    std::vector<Slot> slots_;
    FieldListener* firstListener_ = nullptr;
    EventLoop::Agenda agenda_;
    Nodes parents_;
    const NodePattern* pattern_ = nullptr;
    Scope* scope_ = nullptr;
};

/// The output and the input that a ROUTE names. Throws an Error with the bare cause if they are not
/// there, or do not fit.
std::pair<Port, Port> findRouteEnds(Node& from, std::string_view outputName, Node& to,
                                    std::string_view inputName);

} // namespace scenesound::core
