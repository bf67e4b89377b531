#include "apps/viewer/sound/sound_desk.h"
#include "apps/viewer/overlays/overlays.h"
#include "renderer/soundtrack/playlist.h"

namespace scenesound::core::view {

namespace {

void toggleIn(std::set<std::uint64_t>& ids, std::uint64_t id)
{
    if (!ids.insert(id).second) {
        ids.erase(id);
    }
}

} // namespace

SoundDesk::SoundDesk(scenesound::Engine& engine, SoundMeters& meters, const ViewOptions& options,
                     Notices& notices)
    : engine_(engine), meters_(meters), notices_(notices), layout_(options.layoutName),
      channels_(channelsOf(options.engine.mix.layout)), firstChannels_(channels_),
      propagation_(options.engine.mix.propagation), hasTracker_(options.engine.mix.tracker),
      recorder_(notices)
{
    if (const auto& playlist = options.engine.mix.playlist) {
        for (const Soundtrack& soundtrack : playlist->soundtracks()) {
            soundtracks_.push_back(soundtrack.path.filename());
        }
    }
    if (std::ranges::count(layouts_, layout_) == 0) {
        layouts_.push_back(layout_);
    }
    engine_.setMonitor([this](std::span<const float> interleaved, std::size_t channels) {
        hear(interleaved, channels);
    });
    if (options.recording) {
        recorder_.start(*options.recording, engine_.rate(), channels_);
    }
}

void SoundDesk::update(double interval, bool areShown)
{
    outputMeters_.resize(channels_.size());
    outputPeaks_.resize(channels_.size());
    for (std::size_t channel = 0; channel < channels_.size(); ++channel) {
        outputMeters_[channel].update(std::exchange(outputPeaks_[channel], 0), interval);
    }

    if (areShown || !soloed_.empty()) {
        sounds_ = engine_.sounds();
        paths_ = engine_.paths();
        std::erase_if(paths_, [this](const SoundPath& path) { return isSilenced(path.soundId); });
        meters_.update(sounds_, interval);
        history_.record(engine_.time(), sounds_);
    }

    // Sounds come and go, the soloed ones too.
    if (!soloed_.empty()) {
        std::erase_if(soloed_, [this](std::uint64_t id) {
            return std::ranges::count(sounds_, id, &SoundStatus::id) == 0;
        });
        sendMutes();
    }
}

void SoundDesk::forgetSounds()
{
    sounds_.clear();
    paths_.clear();
    history_ = {};
    muted_.clear();
    soloed_.clear();
}

void SoundDesk::toggleMute(std::uint64_t id)
{
    toggleIn(muted_, id);
    soloed_.erase(id);
    sendMutes();
}

void SoundDesk::toggleSolo(std::uint64_t id)
{
    toggleIn(soloed_, id);
    muted_.erase(id);
    sendMutes();
}

SoundDesk::Mutes SoundDesk::mutes() const
{
    Mutes mutes;
    for (const SoundStatus& sound : sounds_) {
        if (isMuted(sound.id) || isSoloed(sound.id)) {
            (isMuted(sound.id) ? mutes.muted : mutes.soloed).emplace(sound.id, nameOf(sound));
        }
    }
    return mutes;
}

void SoundDesk::restore(const Mutes& mutes)
{
    sounds_ = engine_.sounds();
    for (const SoundStatus& sound : sounds_) {
        if (mutes.muted.contains({sound.id, nameOf(sound)})) {
            muted_.insert(sound.id);
        } else if (mutes.soloed.contains({sound.id, nameOf(sound)})) {
            soloed_.insert(sound.id);
        }
    }
    sendMutes();
}

bool SoundDesk::isSilenced(std::uint64_t id) const
{
    return isMuted(id) || (!soloed_.empty() && !isSoloed(id));
}

void SoundDesk::sendMutes()
{
    std::vector<std::uint64_t> ids;
    for (const SoundStatus& sound : sounds_) {
        if (isSilenced(sound.id)) {
            ids.push_back(sound.id);
        }
    }
    engine_.mute(ids);
}

void SoundDesk::setVolume(float decibels)
{
    volume_ = std::clamp(decibels, leastVolume, mostVolume);
    engine_.setVolume(isAllMuted_ ? 0 : std::pow(10, volume_ / 20));
}

void SoundDesk::toggleAllMuted()
{
    isAllMuted_ = !isAllMuted_;
    setVolume(volume_);
}

void SoundDesk::setLayout(const std::string& name)
{
    try {
        engine_.setLayout(name);
        const std::optional<OutputLayout> named = layoutNamed(name);
        channels_ = named ? channelsOf(*named) : firstChannels_;
        layout_ = name;
    } catch (const scenesound::Error& error) {
        notices_.fail("the layout stays " + layout_ + ": " + error.what());
    }
}

void SoundDesk::setTravel(const Propagation& next)
{
    try {
        engine_.setPropagation(next);
        propagation_ = next;
    } catch (const scenesound::Error& error) {
        notices_.fail(error.what());
    }
}

void SoundDesk::recentre()
{
    engine_.recentre();
    notices_.tell("Recentred");
}

void SoundDesk::playNextSoundtrack()
{
    const std::optional<std::size_t> present = engine_.selectedSoundtrack();
    const std::size_t next = present ? *present + 1 : 0;
    const bool isThere = next < soundtracks_.size();
    engine_.selectSoundtrack(isThere ? std::optional(next) : std::nullopt);
    notices_.tell(isThere ? "Soundtrack " + soundtracks_[next] : "No soundtrack");
}

void SoundDesk::toggleRecording(const std::filesystem::path& scene)
{
    if (recorder_.isRecording()) {
        recorder_.stop();
        return;
    }
    try {
        recorder_.start(freeFileFor(scene, ".wav"), engine_.rate(), channels_);
    } catch (const Error& error) {
        notices_.fail(error.what());
    }
}

void SoundDesk::hear(std::span<const float> interleaved, std::size_t channels)
{
    outputPeaks_.resize(channels);
    for (std::size_t first = 0; first < interleaved.size(); first += channels) {
        for (std::size_t channel = 0; channel < channels; ++channel) {
            outputPeaks_[channel] =
                std::max(outputPeaks_[channel], std::abs(interleaved[first + channel]));
        }
    }
    recorder_.write(interleaved, channels);
}

} // namespace scenesound::core::view
