#include "renderer/soundtrack/soundtrack_player.h"

#include "renderer/soundtrack/binaural_reader.h"
#include "renderer/soundtrack/field_reader.h"

#include <map>
#include <numbers>
#include <utility>

namespace scenesound::core {
namespace {

// In seconds.

/// From one soundtrack to another, and round a gap.
constexpr double switchDuration = 0.02;

/// A deck that is silent starts only with this much more in hand, so that it does not stutter.
constexpr double reserveToStart = 0.05;

constexpr double shortestRing = 0.4;
constexpr double patienceForDisk = 2;

double leastInHand(const BlockFormat& format)
{
    return 2 * format.duration() + switchDuration;
}

/// Live, a ring outlasts the most that a device takes at once.
double ringDurationFor(const MixSettings& settings)
{
    const double least = leastInHand(settings.format) + reserveToStart;
    return settings.pacing == Pacing::Offline
               ? least
               : std::max(shortestRing, least + 1.5 * settings.deviceLatency);
}

} // namespace

SoundtrackPlayer::Deck::Deck(std::unique_ptr<TrackReader> trackReader, double ringDuration,
                             Pacing pacing)
    : reader(std::move(trackReader)), ring(*reader, reader->slotsFor(ringDuration), pacing)
{
}

SoundtrackPlayer::SoundtrackPlayer(const MixSettings& settings)
    : playlist_(settings.playlist), format_(settings.format), pacing_(settings.pacing),
      endFrame_(std::llround((playlist_->duration() - settings.startTime) * format_.rate)),
      scratch_(format_), block_(channelsOf(settings.layout).size(), format_.frames)
{
    std::map<std::size_t, FieldDecoder> decoders;
    for (const Soundtrack& soundtrack : playlist_->soundtracks()) {
        std::unique_ptr<TrackReader> reader;
        if (const auto* field = std::get_if<StoredField>(&soundtrack.form)) {
            if (!decoders.contains(field->order)) {
                decoders[field->order] =
                    FieldDecoder::create(settings.layout, field->order, format_.rate);
            }
            reader = std::make_unique<FieldReader>(soundtrack, settings, decoders[field->order]);
        } else {
            reader = std::make_unique<BinauralReader>(soundtrack, settings);
        }
        decks_.emplace_back(std::move(reader), ringDurationFor(settings), pacing_);
    }

    // A player that takes over from another must not repeat its switches.
    if (settings.startTime > 0) {
        nextSwitch_ = static_cast<std::size_t>(std::ranges::lower_bound(playlist_->switches,
                                                                        settings.startTime, {},
                                                                        &Playlist::Switch::time) -
                                               playlist_->switches.begin());
    }
    followSwitches(settings.startTime);

    heard_ = playlist_->choice();
    if (heard_) {
        decks_[*heard_].fade = 1;

        // A back end with a queue starts a little before its block 0.
        waitForDisk(std::max(settings.startTime - 2 * settings.sourceQueue, 0.0),
                    ringDurationFor(settings));
    }
}

void SoundtrackPlayer::waitForDisk(double time, double duration)
{
    Deck& deck = decks_[*heard_];
    const FrameRange frames = deck.reader->framesFor(time, time + duration);
    deck.ring.moveTo(frames.first);

    const auto deadline =
        std::chrono::steady_clock::now() + std::chrono::duration<double>(patienceForDisk);
    while (!deck.ring.holds(frames) && deck.ring.failure().empty() &&
           std::chrono::steady_clock::now() < deadline) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

void SoundtrackPlayer::addTo(std::span<float> interleaved, double time,
                             const HeadTurn& head) noexcept
{
    followSwitches(time);
    const Playlist::Choice chosen = playlist_->choice();
    for (std::size_t index = 0; index < decks_.size(); ++index) {
        Deck& deck = decks_[index];
        if (index == chosen || index == heard_ || deck.fade > 0) {
            deck.ring.moveTo(deck.reader->framesFor(time, time).first);
        } else {
            deck.ring.close();
        }
    }

    if (!chosen || isReady(decks_[*chosen], time)) {
        heard_ = chosen;
    }
    const bool starves = heard_ && !isReady(decks_[*heard_], time);
    if (!std::exchange(isStarving_, starves) && starves) {
        ++gaps_;
    }

    for (std::size_t index = 0; index < decks_.size(); ++index) {
        play(decks_[index], index == heard_ && !starves ? 1 : 0, time, head, interleaved);
    }
}

void SoundtrackPlayer::followSwitches(double time) noexcept
{
    const std::vector<Playlist::Switch>& switches = playlist_->switches;
    for (; nextSwitch_ < switches.size() && switches[nextSwitch_].time <= time; ++nextSwitch_) {
        playlist_->choose(switches[nextSwitch_].choice);
    }
}

bool SoundtrackPlayer::isReady(Deck& deck, double time) const noexcept
{
    const double reserve = deck.fade == 0 ? reserveToStart : 0;
    return deck.ring.holds(deck.reader->framesFor(time, time + leastInHand(format_) + reserve));
}

void SoundtrackPlayer::play(Deck& deck, double target, double time, const HeadTurn& head,
                            std::span<float> interleaved) noexcept
{
    if ((deck.fade == 0 && target == 0) ||
        !deck.ring.holds(deck.reader->framesFor(time, time + format_.duration()))) {
        deck.fade = 0;
        deck.reader->interrupt();
        return;
    }

    block_.silence();
    deck.reader->render(time, head, deck.ring, scratch_, block_);

    const double step = 1 / (switchDuration * format_.rate);
    for (std::size_t frame = 0; frame < format_.frames; ++frame) {
        deck.fade = std::clamp(target, deck.fade - step, deck.fade + step);
        const auto gain = static_cast<float>(
            deck.fade == 1 ? 1 : std::pow(std::sin(deck.fade * std::numbers::pi / 2), 2));
        for (std::size_t channel = 0; channel < block_.width(); ++channel) {
            if (block_.isSounding(channel)) {
                interleaved[frame * block_.width() + channel] +=
                    gain * block_.samples(channel)[frame];
            }
        }
    }
}

void SoundtrackPlayer::reportTrouble(Diagnostics& diagnostics) const
{
    bool hasFailed = false;
    for (std::size_t index = 0; index < decks_.size(); ++index) {
        if (const std::string cause = decks_[index].ring.failure(); !cause.empty()) {
            const SourceLocation file{playlist_->soundtracks()[index].path.native()};
            const std::string text = "cannot read the soundtrack: " + cause;
            if (pacing_ == Pacing::Offline) {
                throw Error(file, text);
            }
            diagnostics.warn(file, text);
            hasFailed = true;
        }
    }
    if (gaps_ > 0 && !hasFailed) {
        diagnostics.warn({}, "the soundtrack came too late from its disk, and silence took its "
                             "place");
    }
}

} // namespace scenesound::core
