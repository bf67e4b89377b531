#include "nodes/networking/load_sensor.h"

#include "nodes/networking/loadable.h"
#include "scenegraph/scene.h"
#include "scenegraph/url_list.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// Whether the node has a url, and is not told to wait.
bool wantsLoading(const Node& node)
{
    const auto* load = node.find<bool>("load");
    return node.find<Strings>("url") != nullptr && (load == nullptr || *load);
}

bool hasLoaded(const Node* node)
{
    if (const auto* loadable = dynamic_cast<const Loadable*>(node)) {
        return loadable->isLoaded();
    }

    const auto find = [node](std::string_view url, std::string_view referrer) {
        std::ignore = node->scene().resolver().resolve(url, referrer);
    };
    return tryUrls(*node, node->field<Strings>("url"), find).url.has_value();
}

} // namespace

void LoadSensor::Watcher::fieldChanged(Node& node, FieldIndex field)
{
    const std::string& name = node.type().field(field).name;
    if (name == "url" || name == "load") {
        sensor_.events().requestUpdate(sensor_);
    }
}

void LoadSensor::receive(FieldIndex field, FieldValue value)
{
    const bool restarts = (field == children_ || field == enabled_) && value != this->value(field);
    Node::receive(field, std::move(value));
    if (restarts) {
        restart();
    }
}

void LoadSensor::restart()
{
    watchers_.clear();
    for (Node* watched : get(children_)) {
        watchers_.emplace_back(watched->actual(), *this);
    }
    events().requestUpdate(*this);
}

void LoadSensor::update()
{
    const auto isWanted = [](Node* watched) { return wantsLoading(watched->actual()); };

    if (hasFired(isActive_)) {
        events().scheduleUpdate(*this, events().now());
    } else if (get(isActive_)) {
        finish();
    } else if (get(enabled_) && std::ranges::any_of(get(children_), isWanted)) {
        emit(isActive_, true);
        events().scheduleUpdate(*this, events().now());
    }
}

void LoadSensor::finish()
{
    Nodes wanted;
    for (Node* watched : get(children_)) {
        if (wantsLoading(watched->actual())) {
            wanted.push_back(&watched->actual());
        }
    }
    const bool isLoaded = std::ranges::all_of(wanted, hasLoaded);

    emit(isActive_, false);
    emit(isLoaded_, isLoaded);
    if (isLoaded) {
        emit(progress_, 1.0);
        emit(loadTime_, events().now());
    }
}

} // namespace scenesound::core
