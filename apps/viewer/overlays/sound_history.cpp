#include "apps/viewer/overlays/sound_history.h"

#include "renderer/extensions/public_space.h"

#include <algorithm>

namespace scenesound::core::view {

void SoundHistory::record(double time, const std::vector<SoundStatus>& sounds)
{
    for (const SoundStatus& sound : sounds) {
        const Moment moment{time, fromPublic(sound.splits.front().position), sound.isPlaying};
        const auto isAlike = [&moment](const Moment& other) {
            return other.position == moment.position && other.isPlaying == moment.isPlaying;
        };

        std::deque<Moment>& track = tracks_[sound.id];
        if (track.size() >= 2 && isAlike(track.back()) && isAlike(track[track.size() - 2])) {
            track.pop_back();
        }
        track.push_back(moment);
        while (track.size() > 2 && track[1].time < time - memory) {
            track.pop_front();
        }
    }
    std::erase_if(tracks_, [time](const auto& entry) { return entry.second.back().time != time; });
}

std::optional<Vector3> SoundHistory::originAt(std::uint64_t id, double time) const
{
    const auto found = tracks_.find(id);
    if (found == tracks_.end()) {
        return std::nullopt;
    }

    const std::deque<Moment>& track = found->second;
    const auto after = std::ranges::upper_bound(track, time, {}, &Moment::time);
    if (after == track.begin() || !(after - 1)->isPlaying) {
        return std::nullopt;
    }
    const Moment& before = *(after - 1);
    if (after == track.end()) {
        return before.position;
    }
    return before.position +
           (after->position - before.position) * (time - before.time) / (after->time - before.time);
}

std::vector<SoundHistory::Edge> SoundHistory::edgesOf(std::uint64_t id) const
{
    std::vector<Edge> edges;
    if (const auto found = tracks_.find(id); found != tracks_.end()) {
        const Moment* before = nullptr;
        for (const Moment& moment : found->second) {
            if (moment.isPlaying && (before != nullptr ? !before->isPlaying : moment.time == 0)) {
                edges.push_back({moment.time, true});
            } else if (!moment.isPlaying && before != nullptr && before->isPlaying) {
                edges.push_back({before->time, false});
            }
            before = &moment;
        }
    }
    return edges;
}

} // namespace scenesound::core::view
