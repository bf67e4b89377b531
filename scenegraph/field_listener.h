#pragma once

#include "scenegraph/node_type.h"

namespace scenesound::core {

/// Hears of changes to the fields of one node, as they happen within a cascade.
///
/// Listeners are linked through themselves, so that joining and leaving cost the same however many
/// a node has. Either the listener or the node may be destroyed first.
class FieldListener {
public:
    FieldListener() = default;
    FieldListener(const FieldListener&) = delete;
    FieldListener& operator=(const FieldListener&) = delete;
    virtual ~FieldListener();

    void listenTo(Node& node);
    void stopListening();

    /// Must not send events, nor make other listeners leave.
    virtual void fieldChanged(Node& node, FieldIndex field) = 0;

    /// A node may spare itself an output that has no route and that no listener needs.
    [[nodiscard]] virtual bool needsEveryOutput() const { return true; }

private:
    friend class Node;

    FieldListener* next_ = nullptr;
    FieldListener** link_ = nullptr; ///< The pointer that points at this listener.
};

/// Hears when any node of a scene gains or loses nodes, through any SFNode or MFNode field.
class StructureListener {
public:
    virtual ~StructureListener() = default;

    virtual void structureChanged(Node& parent, FieldIndex field) = 0;
};

} // namespace scenesound::core
