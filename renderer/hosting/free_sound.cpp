#include "renderer/hosting/free_sound.h"

#include <cctype>

namespace scenesound::core {

namespace {

Node& makeNode(Scene& scene, const std::string& text)
{
    return *std::get<Node*>(scene.parseValue(text, {Element::Node}));
}

/// "DEF name ", with all that a node's name cannot hold made an underscore.
std::string definitionOf(std::string name)
{
    std::ranges::replace_if(
        name, [](unsigned char letter) { return letter < 128 && std::isalnum(letter) == 0; }, '_');
    return name.empty() ? "" : "DEF " + name + " ";
}

} // namespace

FreeSound::FreeSound(Scene& scene, std::string name, std::shared_ptr<Clip> clip)
    : scene_(scene), name_(std::move(name)),
      clip_(&static_cast<AudioClip&>(makeNode(scene, "AudioClip { enabled FALSE }"))),
      clipHold_(*clip_)
{
    setClip(std::move(clip));
    makeSound(true);
    setLaw(DistanceLaw::inverse(1, 1, 0, 1));
    place(Vector3::Zero(), -Vector3::UnitZ());
}

FreeSound::State FreeSound::state() const
{
    if (!clip_->isActive()) {
        return State::Stopped;
    }
    return clip_->isPaused() ? State::Paused : State::Playing;
}

double FreeSound::position() const
{
    return clip_->isActive() ? clip_->timeInCycle() * clip_->speed() : 0;
}

// By the standard, a clip pauses or resumes when that time is past and the later of the two. Calls
// can share one timestamp, so they are told apart by a count.

void FreeSound::play()
{
    if (state() == State::Paused) {
        send(*clip_, {{"resumeTime", ++pauseCount_}});
    } else {
        stop();
        send(*clip_, {{"startTime", scene_.events().now()}, {"enabled", true}});
    }
}

void FreeSound::pause()
{
    if (state() == State::Playing) {
        send(*clip_, {{"pauseTime", ++pauseCount_}});
    }
}

void FreeSound::stop()
{
    send(*clip_, {{"enabled", false}});
}

void FreeSound::setLooping(bool loops)
{
    // A clip that has run out would start again by itself.
    send(*clip_, {{"enabled", clip_->isActive()}, {"loop", loops}});
}

void FreeSound::setGain(double gain)
{
    send(*clip_, {{"gain", gain}});
}

/// The standard lets that field be set only as the node is made.
void FreeSound::setSpatialized(bool isSpatialized)
{
    if (isSpatialized == sound_->delivery().isSpatialized) {
        return;
    }
    const Sound& former = *sound_;
    makeSound(isSpatialized);
    const Rolloff rolloff = rolloff_;
    setEllipsoids(former.inner(), former.outer());
    rolloff_ = rolloff;
    sound_->setRolloff(rolloff_);
    place(former.position(), former.direction());
}

void FreeSound::setEllipsoids(Extent inner, Extent outer)
{
    send(*sound_, {{"minFront", inner.front},
                   {"minBack", inner.back},
                   {"maxFront", outer.front},
                   {"maxBack", outer.back}});
    rolloff_.law.reset();
    sound_->setRolloff(rolloff_);
}

void FreeSound::setLaw(const DistanceLaw& law)
{
    // The outer ellipsoid bounds the sound, and within the inner one its channels are fanned out.
    setEllipsoids({law.reference, law.reference}, {law.reach(), law.reach()});
    rolloff_.law = law;
    sound_->setRolloff(rolloff_);
}

void FreeSound::setCone(const Cone& cone)
{
    rolloff_.cone = cone;
    sound_->setRolloff(rolloff_);
}

void FreeSound::place(const Vector3& position, const Vector3& direction)
{
    send(*sound_, {{"location", toTuple(position)}, {"direction", toTuple(direction)}});
}

void FreeSound::send(Node& node, Values values)
{
    node.scene().events().runCascade([&] {
        for (const auto& [field, value] : values) {
            EventLoop::deliver({&node, node.type().find(field).value()}, value);
        }
    });
}

void FreeSound::makeSound(bool isSpatialized)
{
    const std::string fields = isSpatialized ? "" : "spatialize FALSE";
    sound_ =
        &static_cast<Sound&>(makeNode(scene_, definitionOf(name_) + "Sound { " + fields + " }"));
    soundHold_.emplace(*sound_);
    send(*sound_, {{"source", static_cast<Node*>(clip_)}});
}

} // namespace scenesound::core
