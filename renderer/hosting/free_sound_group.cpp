#include "renderer/hosting/free_sound_group.h"

namespace scenesound::core {

void FreeSoundGroup::add(std::uint64_t id, FreeSound& sound)
{
    sounds_.emplace(id, &sound);
    hasNewChildren_ = true;
}

void FreeSoundGroup::remove(std::uint64_t id)
{
    FreeSound& sound = *sounds_.at(id);
    sound.stop();
    sound.setClip(nullptr); // Its nodes are only collected later.
    if (children_.contains(&sound.node())) {
        leaving_.emplace_back(sound.node());
    }
    sounds_.erase(id);
    hasNewChildren_ = true;
}

void FreeSoundGroup::updateScene()
{
    if (!hasNewChildren_) {
        return;
    }
    hasNewChildren_ = !leaving_.empty();

    Nodes children = scene_.root().get(Scene::rootField());
    std::erase_if(children, [this](const Node* child) { return children_.contains(child); });

    Nodes own;
    for (const Leaver& leaver : leaving_) {
        own.push_back(&leaver.node);
    }
    for (const auto& [id, sound] : sounds_) {
        own.push_back(&sound->node());
    }
    children_ = {own.begin(), own.end()};
    children.insert(children.end(), own.begin(), own.end());
    scene_.events().send({{{&scene_.root(), Scene::rootField()}, std::move(children)}});
    leaving_.clear();
}

} // namespace scenesound::core
