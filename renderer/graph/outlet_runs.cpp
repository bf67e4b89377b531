#include "renderer/graph/outlet_runs.h"

#include "renderer/graph/pickup_stage.h"

namespace scenesound::core {

namespace {

/// In seconds: how long sound can be held back in Delays and Convolvers on its way to the node.
double finiteTailOf(const GraphNode& outlet)
{
    double tail = 0;
    searchUpstream(outlet, [&tail](const GraphNode& node) {
        if (const auto* delaying = std::get_if<Delaying>(&node.operation)) {
            tail += delaying->time;
        } else if (const auto* convolving = std::get_if<Convolving>(&node.operation)) {
            constexpr double lowUsualRate = 44100;
            tail += static_cast<double>(convolving->response->size()) / lowUsualRate;
        }
        return true;
    });
    return tail;
}

} // namespace

void OutletRuns::follow(const SoundTree& tree, const Steps& steps, bool isRewired)
{
    runs_.unlisted.clear();
    forgetEndedRuns();
    if (feedRevision_ != tree.graph().feedRevision() || isRewired) {
        feedRevision_ = tree.graph().feedRevision();
        survey(tree, steps, isRewired);
    }

    // The player must have passed the last source's end, which a resampler draws out a little.
    const std::int64_t played = player_.playedFrames();
    std::erase_if(ringing_, [&](const auto& entry) {
        const Tail& tail = entry.second;
        const bool hasEnded =
            static_cast<double>(played - GraphPlayer::lookAhead) > tail.since * steps.rate &&
            isQuiet(*tail.outlet, played);
        if (hasEnded) {
            close(*tail.outlet, tree.time());
        }
        return hasEnded;
    });
}

bool OutletRuns::ringsOnAndOn(double now) const
{
    constexpr double longestDecay = 20;
    return std::ranges::any_of(ringing_, [now](const auto& entry) {
        return now - entry.second.since > longestDecay + finiteTailOf(*entry.second.outlet);
    });
}

void OutletRuns::forgetEndedRuns()
{
    for (const std::uint64_t id : std::exchange(closed_, {})) {
        runs_.byOutlet.erase(id);
    }
}

void OutletRuns::survey(const SoundTree& tree, const Steps& steps, bool isRewired)
{
    auto formerRuns = std::exchange(runs_.byOutlet, {});
    const auto formerTails = std::exchange(ringing_, {});

    for (const GraphNode* node : tree.graph().nodes()) {
        const Unit* unit = node->isOutlet || node->isDestination ? patch_.unitOf(*node) : nullptr;
        if (unit == nullptr) {
            continue;
        }

        const auto former = formerRuns.find(node->id);
        const bool wasOpen = former != formerRuns.end();
        if (wasOpen && former->second.front().clip == unit->clip) {
            runs_.byOutlet.insert(formerRuns.extract(former));
        } else if (wasOpen || node->isFed ||
                   (isRewired && !isQuiet(*node, player_.playedFrames()))) {
            open(*node, tree.time());
        }

        if (isOpen(*node) && !node->isFed) {
            const auto tail = formerTails.find(node->id);
            ringing_[node->id] = {node, tail != formerTails.end() ? tail->second.since : steps.now};
        }
    }
}

/// The destination of a stream gets one too, without a clip, so that its tail is waited for.
void OutletRuns::open(const GraphNode& outlet, double sceneTime)
{
    runs_.byOutlet[outlet.id] = {
        {.id = ++runCount_, .clip = patch_.unitOf(outlet)->clip, .startTime = sceneTime}};
    list(outlet);
}

void OutletRuns::close(const GraphNode& outlet, double sceneTime)
{
    Run& run = runs_.byOutlet.at(outlet.id).front();
    run.endTime = sceneTime;
    run.isCutShort = true;
    closed_.push_back(outlet.id);
    list(outlet);
}

void OutletRuns::list(const GraphNode& outlet)
{
    std::ranges::copy_if(outlet.users, std::back_inserter(runs_.unlisted),
                         [](const SoundSource* user) { return !user->isListed; });
}

bool OutletRuns::isOpen(const GraphNode& outlet) const
{
    return runs_.byOutlet.contains(outlet.id);
}

bool OutletRuns::isQuiet(const GraphNode& outlet, std::int64_t played) const
{
    // Two pickups that hear each other must not wait for each other.
    const auto mayStillSound = [this](const SoundSource* heard) {
        return heard->outlet() != nullptr && !heard->outlet()->followsPickup &&
               isOpen(*heard->outlet());
    };

    const auto holdsSound = [played](const Unit* unit) {
        return played > 0 && unit->stage->busyUntil() >= played;
    };

    bool isBusy = false;
    searchUpstream(outlet, [&](const GraphNode& node) {
        if (const Unit* unit = patch_.unitOf(node); unit != nullptr && !unit->stage->hasBlown()) {
            isBusy = isBusy || holdsSound(unit) ||
                     std::ranges::any_of(unit->forerunners, holdsSound) ||
                     (unit->pickup != nullptr && unit->pickup->hasSoundToCome(played)) ||
                     std::ranges::any_of(node.heard, mayStillSound);
        }
        return !isBusy;
    });
    return !isBusy;
}

} // namespace scenesound::core
