#include "nodes/sound/buffer_audio_source.h"

#include "scenegraph/text.h"

#include <cmath>

namespace scenesound::core {

void BufferAudioSource::start()
{
    speed_ = speedFor(get(playbackRate_), get(detune_));
    RecordedSource::start();
}

void BufferAudioSource::receive(FieldIndex field, FieldValue value)
{
    const std::string& name = type().field(field).name;
    if (field == playbackRate_.index) {
        changeSpeed(speedFor(std::get<double>(value), get(detune_)));
    } else if (field == detune_.index) {
        changeSpeed(speedFor(get(playbackRate_), std::get<double>(value)));
    } else if (name == "buffer" || name == "url") {
        prefersBuffer_ = name == "buffer";
    }

    RecordedSource::receive(field, std::move(value));
    if (isOneOf(name, {"buffer", "bufferDuration", "numberOfChannels", "sampleRate"})) {
        reload();
    } else if (isOneOf(name, {"loop", "loopStart", "loopEnd"}) && wantedRepeat() != repeat_) {
        replaceMedia(withRepeat());
    }
}

void BufferAudioSource::update()
{
    RecordedSource::update();
    if (!isActive() && wantedRepeat() != repeat_) {
        replaceMedia(withRepeat());
    }
}

MediaSource::Fetched BufferAudioSource::fetch()
{
    Fetched fetched = prefersBuffer_ ? Fetched() : RecordedSource::fetch();
    if (!fetched.media && !get<Floats>("buffer").empty()) {
        fetched = {holdBuffer()};
    }
    if (!fetched.media && (prefersBuffer_ || fetched.shownUrl.empty())) {
        fetched.failure = "it has no url, and its buffer is empty";
    }
    whole_ = fetched.media;
    fetched.media = withRepeat();
    return fetched;
}

void BufferAudioSource::announceMedia()
{
    const auto frames = static_cast<std::int32_t>(std::min<std::int64_t>(
        whole_ ? whole_->frames() : 0, std::numeric_limits<std::int32_t>::max()));
    emit(field<std::int32_t>("bufferlength"), frames);
    emit(field<std::int32_t>("length"), frames);
}

std::shared_ptr<Media> BufferAudioSource::holdBuffer() const
{
    const auto& samples = get<Floats>("buffer");
    const auto stated =
        static_cast<std::size_t>(std::max(get<std::int32_t>("numberOfChannels"), 1));
    const std::size_t channels = std::min({stated, samples.size(), mostGraphChannels});
    if (channels != stated || samples.size() % channels != 0) {
        warn("BufferAudioSource's buffer is not numberOfChannels channels of one length, at most "
             "64");
    }

    constexpr double usualRate = 48000;
    double rate = get<double>("sampleRate");
    if (!(rate > 0)) {
        const std::size_t frames = samples.size() / channels;
        const double duration = get<double>("bufferDuration");
        rate = duration > 0 ? static_cast<double>(frames) / duration : usualRate;
    }
    return loader().hold(samples, channels, std::clamp(rate, 1.0, 768000.0));
}

/// At a rate of 0 it all but holds its sample, as Web Audio's does.
double BufferAudioSource::speedFor(double playbackRate, double cents) const
{
    const double speed = std::abs(playbackRate) * std::exp2(cents / 1200);
    return std::copysign(speed > 1e-6 ? std::min(speed, 1e6) : 1e-6,
                         playbackRate != 0 ? playbackRate : speed_);
}

void BufferAudioSource::changeSpeed(double speed)
{
    if (isActive()) {
        hasten(std::abs(speed / speed_));
        if ((speed < 0) != (speed_ < 0)) {
            turnRound();
        }
    }
    speed_ = speed;
}

std::optional<Repeat> BufferAudioSource::wantedRepeat() const
{
    if (!whole_) {
        return std::nullopt;
    }
    const double duration = whole_->duration();
    const double start = std::max(get<double>("loopStart"), 0.0);
    const double end =
        get<double>("loopEnd") > 0 ? std::min(get<double>("loopEnd"), duration) : duration;
    if (!(start < end) || (start == 0 && end == duration)) {
        return std::nullopt;
    }
    if (loops()) {
        return Repeat{start, end, never};
    }
    if (!isActive() || !repeat_) {
        return std::nullopt;
    }
    if (repeat_->passes != never) {
        return repeat_;
    }

    // The pass that is under way is the last, and leads on to the end.
    const double leadIn = speed_ > 0 ? start : duration - end;
    const double passed = (timeInCycle() * std::abs(speed_) - leadIn) / (end - start);
    return Repeat{start, end, std::floor(std::max(passed, 0.0)) + 1};
}

std::shared_ptr<Media> BufferAudioSource::withRepeat()
{
    repeat_ = wantedRepeat();
    return repeat_ ? loader().repeat(whole_, *repeat_) : whole_;
}

} // namespace scenesound::core
