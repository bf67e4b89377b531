#include "renderer/engine/obstruction.h"

#include "renderer/acoustics/occlusion.h"
#include "renderer/acoustics/shape_tree.h"
#include "renderer/acoustics/survey.h"

namespace scenesound::core {

struct ObstructionFinder::Surroundings {
    Surroundings(const SoundTree& tree, const Propagation& propagation)
        : medium(propagation), shapes(tree.scene()),
          survey(updatedFor(tree.listener()), tree.listener().position(), medium, false, nullptr)
    {
    }

    const Obstacles& updatedFor(const Listener& listener)
    {
        shapes.update(listener.pose());
        return shapes.obstacles();
    }

    Medium medium;
    ShapeTree shapes;
    Survey survey;
};

ObstructionFinder::ObstructionFinder(const SoundTree& tree, const Propagation& propagation)
    : tree_(tree), propagation_(propagation)
{
}

ObstructionFinder::~ObstructionFinder() = default;

Obstruction ObstructionFinder::of(const SoundSource& source)
{
    // After some thousands of hidden sounds, no more ways round are looked for.
    constexpr std::uint64_t mostRays = 10'000'000;

    if (source.isDestination() || !source.narrowed(propagation_).hasOcclusion) {
        return {};
    }
    if (!surroundings_) {
        surroundings_ = std::make_unique<Surroundings>(tree_, propagation_);
    }

    const auto& [medium, shapes, survey] = *surroundings_;
    const Vector3& listener = tree_.listener().position();
    Sight sight(shapes.obstacles(), source.foremostSplit(listener).motion.position(), listener);
    Occlusion occlusion;
    if (propagation_.hasDiffraction && shapes.obstacles().rayCount() < mostRays) {
        occlusion.trace(sight, {&survey.fan(), survey.enclosure().walks(), true}, medium,
                        Occlusion::Effort::Settling);
    } else {
        occlusion.traceThrough(sight);
    }

    Obstruction obstruction{occlusion.isBlocked(), occlusion.straight(propagation_)};
    if (const std::optional<SidePath>& bent = occlusion.bent()) {
        obstruction.bent = bent->gain;
    }
    return obstruction;
}

std::string ObstructionFinder::reasonForSilence() const
{
    return std::string("shapes are in the way: ")
        .append(propagation_.hasTransmission ? "they let nothing through"
                                             : "transmission through them is off")
        .append(propagation_.hasDiffraction ? ", and no way round them was found"
                                            : ", and diffraction round them is off");
}

} // namespace scenesound::core
