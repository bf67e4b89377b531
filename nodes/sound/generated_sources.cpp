#include "nodes/sound/generated_sources.h"

#include <array>

namespace scenesound::core {

MediaSource::Fetched GeneratedSource::fetch()
{
    constexpr std::array silence{0.0F};
    return {loader().hold(silence, 1, 1)};
}

Waveform PeriodicWave::waveform() const
{
    if (!get<bool>("enabled")) {
        return {};
    }
    const auto shape = static_cast<Waveform::Shape>(
        keywordIndex(*this, "type", {"SINE", "SQUARE", "SAWTOOTH", "TRIANGLE", "CUSTOM"}));
    if (shape == Waveform::Shape::Custom) {
        return {shape, real_.get(), imaginary_.get()};
    }
    if (!real_.get()->empty() || !imaginary_.get()->empty()) {
        warn("PeriodicWave's optionsReal and optionsImag count only if its type is CUSTOM");
    }
    return {shape, nullptr, nullptr};
}

PeriodicWave* OscillatorSource::wave() const
{
    Node* node = get(periodicWave_);
    return node != nullptr ? dynamic_cast<PeriodicWave*>(&node->actual()) : nullptr;
}

Operation OscillatorSource::operation() const
{
    const PeriodicWave* periodic = wave();
    return Oscillating{numberWithin(*this, frequency_, -1e9, 1e9) * detuneFactor(*this, detune_),
                       periodic != nullptr ? periodic->waveform() : Waveform()};
}

std::optional<Affine> ListenerPointSource::pose() const
{
    if (get(trackCurrentView_)) {
        return std::nullopt;
    }
    return Eigen::Translation3d(toVector(get(position_))) * toRotation(get(orientation_));
}

Operation ListenerPointSource::operation() const
{
    return Listening{numberWithin(*this, field<double>("interauralDistance"), 0, 1e6),
                     get<bool>("dopplerEnabled")};
}

} // namespace scenesound::core
