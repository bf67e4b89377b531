#include "scenegraph/field_listener.h"

#include "scenegraph/node.h"

namespace scenesound::core {

FieldListener::~FieldListener()
{
    stopListening();
}

void FieldListener::listenTo(Node& node)
{
    stopListening();

    link_ = &node.firstListener_;
    next_ = node.firstListener_;
    if (next_ != nullptr) {
        next_->link_ = &next_;
    }
    node.firstListener_ = this;

    node.observersChanged();
}

void FieldListener::stopListening()
{
    if (link_ == nullptr) {
        return;
    }
    *link_ = next_;
    if (next_ != nullptr) {
        next_->link_ = link_;
    }
    link_ = nullptr;
    next_ = nullptr;
}

} // namespace scenesound::core
