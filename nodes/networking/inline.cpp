#include "nodes/networking/inline.h"

#include "scenegraph/scene.h"
#include "scenegraph/url_list.h"

#include <utility>

namespace scenesound::core {

void Inline::expand()
{
    if (!std::exchange(isExpanded_, true)) {
        initialize(content_, load());
    }
}

void Inline::receive(FieldIndex field, FieldValue value)
{
    if (field == url_ || (field == load_ && value != this->value(load_))) {
        events().requestUpdate(*this);
    }
    Group::receive(field, std::move(value));
}

void Inline::update()
{
    // What it loads may set its url again, and that must not go round for ever within a cascade.
    const bool mustWait = hasFired(content_);
    events().setTicking(*this, mustWait);
    if (mustWait) {
        return;
    }

    const auto unload = [this] {
        if (inner_) {
            scene().retire(std::move(inner_));
        }
    };

    unload();
    Nodes content;
    try {
        content = load();
    } catch (const LimitError& refusal) {
        unload();
        warn(label() + " stays empty: " + refusal.what());
    }
    emit(content_, std::move(content));
    scope()->connectImportsOf(*this);
    events().startAdopted();
}

Nodes Inline::load()
{
    if (!get(load_)) {
        return {};
    }

    const Blueprint* content = nullptr;
    tryUrls(*this, url_, [&](std::string_view url, std::string_view referrer) {
        content = &scene().documents().open(url, referrer).content;
    }).report(*this);
    if (content == nullptr) {
        return {};
    }

    if (isWithin(*content) || (pattern()->closesCircle && value(url_) == pattern()->value(url_))) {
        warn(label() + " is skipped: " + inQuotes(content->document->file) +
             " would hold itself, past any limit of depth (--max-expansion-depth)");
        return {};
    }
    inner_ = std::make_unique<Scope>(scene(), *content, this, scope()->depth() + 1);
    return inner_->populate();
}

bool Inline::isWithin(const Blueprint& content) const
{
    for (const Node* node = this; node != nullptr; node = node->scope()->owner()) {
        if (&node->scope()->blueprint() == &content) {
            return true;
        }
    }
    return false;
}

} // namespace scenesound::core
