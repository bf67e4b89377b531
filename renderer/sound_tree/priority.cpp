#include "renderer/sound_tree/priority.h"

#include <algorithm>
#include <tuple>

namespace scenesound::core {

void applyVoiceLimit(std::span<SoundSource* const> sources, const Vector3& listener,
                     std::size_t limit, ChangeList<SoundSource>& changes)
{
    struct Candidate {
        SoundSource* source;
        std::tuple<double, double, double> rank;
    };

    std::vector<Candidate> candidates;
    for (SoundSource* source : sources) {
        if (const double loudness = source->loudness(listener);
            loudness > 0 && !source->isDestination()) {
            const double priority = source->node().priority();
            const double start = priority > 0.5 ? source->latestStart() : 0;
            candidates.push_back({source, {priority, start, loudness}});
        }
    }
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::rank);

    for (std::size_t place = 0; place < candidates.size(); ++place) {
        SoundSource& source = *candidates[place].source;
        if (const bool isOutranked = place >= limit; isOutranked != source.isOutranked()) {
            source.setOutranked(isOutranked);
            changes.add(source);
        }
    }
}

} // namespace scenesound::core
