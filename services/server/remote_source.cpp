#include "services/server/remote_source.h"

#include "renderer/media/generated_clips.h"

#include <utility>

namespace scenesound::core {

RemoteSource::RemoteSource(SourcePool& pool, std::uint64_t owner, const Vector3& position)
    : pool_(pool), id_(++pool.lastId), owner_(owner), glide_(position)
{
    ++pool_.sourceCount;
}

RemoteSource::~RemoteSource()
{
    if (sound_) {
        pool_.group.remove(id_);
    }
    --pool_.sourceCount;
}

void RemoteSource::setClip(std::shared_ptr<Clip> clip)
{
    wantedState_ = state() == State::Playing ? State::Playing : State::Stopped;
    rewinds_ = true;

    clip_ = std::move(clip);
    clipFrequency_.reset();
    netstream_.reset();
    pitch_ = 1;
    hasNewClip_ = true;
    hasNewPitch_ = true;
    endLoading();
}

/// A tone that sweeps keeps its phase, as long as it can be bent to the new frequency.
void RemoteSource::setTone(double frequency)
{
    const bool isNear = clipFrequency_ && frequency > *clipFrequency_ / 2 &&
                        frequency < *clipFrequency_ * 2 &&
                        std::max(frequency, *clipFrequency_) < pool_.rate / 4;
    if (isNear && state() == State::Playing && !hasNewClip_ && !isLoading()) {
        pitch_ = frequency / *clipFrequency_;
        hasNewPitch_ = true;
    } else {
        setClip(makeTone(frequency, pool_.rate));
        clipFrequency_ = frequency;
    }
}

void RemoteSource::setNoise()
{
    setClip(makeNoise(id_, pool_.rate));
}

void RemoteSource::setSample(const std::string& file, RemoteComplaint complain)
{
    const auto load = [this, &files = pool_.files, file, complain = std::move(complain)] {
        try {
            return Errands::Sequel([this, clip = files.load(file)] { setClip(clip); });
        } catch (const std::exception& error) {
            return Errands::Sequel(
                [this, complain, cause = "cannot play " + inQuotes(file) + ": " + error.what()] {
                    stop();
                    setClip(nullptr);
                    complain(cause);
                });
        }
    };
    loading_ = pool_.loads.start(owner_, load);
}

void RemoteSource::setNetstream()
{
    auto stream = std::make_unique<Netstream>(pool_, owner_);
    setClip(stream->clip());
    netstream_ = std::move(stream);
}

void RemoteSource::endLoading()
{
    loading_.reset();
    for (const auto& action : std::exchange(afterLoading_, {})) {
        action(duration());
    }
}

void RemoteSource::afterLoading(std::function<void(double duration)> action)
{
    constexpr std::size_t mostWaiting = 8;
    if (afterLoading_.size() < mostWaiting) {
        afterLoading_.push_back(std::move(action));
    } else {
        action(0);
    }
}

double RemoteSource::duration() const
{
    return clip_ && clip_->frames() < endlessFrames ? clip_->duration() : 0;
}

void RemoteSource::play()
{
    if (!clip_ && !isLoading()) {
        throw Error("the source has no sound");
    }
    rewinds_ = rewinds_ || state() != State::Paused;
    wantedState_ = State::Playing;
}

void RemoteSource::pause()
{
    if (state() == State::Playing) {
        wantedState_ = State::Paused;
    }
}

void RemoteSource::stop()
{
    rewinds_ = true;
    wantedState_ = State::Stopped;
}

RemoteSource::State RemoteSource::state() const
{
    return wantedState_.value_or(sound_ ? sound_->state() : State::Stopped);
}

void RemoteSource::setLooping(bool loops)
{
    loops_ = loops;
    hasNewLooping_ = true;
}

void RemoteSource::setGain(double gain)
{
    gain_ = gain;
}

void RemoteSource::setMuted(bool isMuted)
{
    isMuted_ = isMuted;
}

void RemoteSource::setLaw(const DistanceLaw& law)
{
    law_ = law;
    hasOwnLaw_ = true;
    hasNewRolloff_ = true;
}

void RemoteSource::setCone(const Cone& cone)
{
    cone_ = cone;
    hasNewRolloff_ = true;
}

void RemoteSource::moveTo(const Vector3& position)
{
    glide_.moveTo(position, pool_.now);
}

void RemoteSource::setDirection(const Vector3& direction)
{
    direction_ = direction;
}

void RemoteSource::update(double time, const Affine& frame, double clientGain)
{
    if (!sound_) {
        if (!clip_) {
            return;
        }
        pool_.group.add(id_, sound_.emplace(pool_.scene, "", clip_));
    }
    FreeSound& sound = *sound_;

    // A source that is used again in another place has not travelled there.
    if (sound.state() == State::Stopped) {
        glide_.jumpTo(glide_.target());
    }
    const Vector3 position = frame * glide_.at(time);
    const Vector3 direction = frame.linear() * direction_;
    if (position != givenPosition_ || direction != givenDirection_) {
        givenPosition_ = position;
        givenDirection_ = direction;
        sound.place(position, direction);
    }
    if (const double gain = isMuted_ ? 0 : gain_ * clientGain; gain != givenGain_) {
        givenGain_ = gain;
        sound.setGain(gain);
    }

    updateSound(sound);
    updateTransport(sound);
    if (netstream_) {
        netstream_->update();
    }
}

void RemoteSource::updateSound(FreeSound& sound)
{
    if (std::exchange(hasNewClip_, false)) {
        sound.stop();
        sound.setClip(clip_);
    }
    if (std::exchange(hasNewPitch_, false)) {
        sound.setPitch(pitch_);
    }
    if (std::exchange(hasNewLooping_, false)) {
        sound.setLooping(loops_);
    }
    if (std::exchange(hasNewRolloff_, false)) {
        sound.setLaw(law_);
        sound.setCone(cone_);
    }
}

void RemoteSource::updateTransport(FreeSound& sound)
{
    if (std::exchange(rewinds_, false)) {
        sound.stop();
    }
    if (wantedState_ == State::Playing && isLoading()) {
        return;
    }
    if (wantedState_ == State::Paused) {
        sound.pause();
    } else if (wantedState_ == State::Playing && sound.state() != State::Playing) {
        sound.play();
    }
    wantedState_.reset();
}

} // namespace scenesound::core
