#pragma once

#include "renderer/soundtrack/playlist.h"
#include "renderer/soundtrack/track_reader.h"
#include "scenegraph/diagnostics.h"

#include <deque>

namespace scenesound::core {

/// Plays a playlist's choice into a mixer's output. Only the soundtrack that is heard is read from
/// its disk, and during a switch the next one. Made on the scene thread.
class SoundtrackPlayer {
public:
    /// Live, it waits a while for the disk. Throws an Error if a soundtrack does not fit the
    /// layout.
    explicit SoundtrackPlayer(const MixSettings& settings);

    /// Adds the block that starts so many seconds after the load. Audio thread.
    void addTo(std::span<float> interleaved, double time, const HeadTurn& head) noexcept;

    [[nodiscard]] const Playlist& playlist() const { return *playlist_; }

    /// In the output's frames from block 0: where the longest soundtrack first ends.
    [[nodiscard]] std::int64_t endFrame() const { return endFrame_; }

    /// How often silence has begun to stand in for what the disk gave too late. Any thread.
    [[nodiscard]] std::size_t gaps() const { return gaps_; }

    /// Offline, a file that cannot be read is an Error. Scene thread.
    void reportTrouble(Diagnostics& diagnostics) const;

private:
    struct Deck {
        Deck(std::unique_ptr<TrackReader> trackReader, double ringDuration, Pacing pacing);

        std::unique_ptr<TrackReader> reader;
        ChunkRing ring;
        double fade = 0; ///< From 0 for silence to 1.
    };

    void waitForDisk(double time, double duration);
    void followSwitches(double time) noexcept;

    /// Whether a deck has a block, and enough to fade out after it.
    [[nodiscard]] bool isReady(Deck& deck, double time) const noexcept;

    void play(Deck& deck, double target, double time, const HeadTurn& head,
              std::span<float> interleaved) noexcept;

    std::shared_ptr<Playlist> playlist_;
    BlockFormat format_;
    Pacing pacing_;
    std::int64_t endFrame_;
    std::deque<Deck> decks_; ///< One for each soundtrack.

    std::size_t nextSwitch_ = 0;
    Playlist::Choice heard_; ///< It follows the playlist's once that one is ready.
    bool isStarving_ = false;
    std::atomic<std::size_t> gaps_ = 0;

    DelayScratch scratch_;
    Bus block_;
};

} // namespace scenesound::core
