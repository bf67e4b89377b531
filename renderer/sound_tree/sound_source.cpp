#include "renderer/sound_tree/sound_source.h"

#include "renderer/sound_tree/representative.h"
#include "renderer/spatial/harmonics.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {
namespace {

/// Keeps every sum of voices finite, whatever gain a scene asks for.
constexpr double mostGain = 1e4;

/// Transforms that overflow must not poison the arithmetic of the delay.
Vector3 finiteOrFarAway(const Vector3& position)
{
    constexpr double farAway = 1e30;
    return position.squaredNorm() < farAway * farAway ? position : Vector3(farAway, 0, 0);
}

bool isWholeOrder(std::size_t channels)
{
    return channels > 1 && channels == harmonicCount(degreeOf(channels - 1));
}

} // namespace

SoundSource::SoundSource(std::uint64_t id, std::size_t slot, const Representative& place,
                         const SoundSettings& settings)
    : id_(id), slot_(slot), node_(static_cast<const SoundNode&>(place.node())), place_(place),
      settings_(settings), isInShard_(settings.shard.holds(id))
{
}

bool SoundSource::isFannedOut() const
{
    return geometry_.channels.size() > 1 && !isSoundField() &&
           (strategy_->fansOut() || !isSpatialized());
}

Propagation SoundSource::narrowed(Propagation propagation) const
{
    const bool isPrescribed = delivery_.doppler == Delivery::Doppler::Prescribed;
    propagation.hasDelay = propagation.hasDelay && isSpatialized();
    propagation.hasAirAbsorption = propagation.hasAirAbsorption && isSpatialized();
    propagation.hasOcclusion = propagation.hasOcclusion && isSpatialized();
    propagation.hasReflections = propagation.hasReflections && isSpatialized();
    propagation.hasReverberation = propagation.hasReverberation && isSpatialized();
    propagation.hasDoppler =
        (propagation.hasDoppler || (isPrescribed && propagation.hasPrescribedDoppler)) &&
        isSpatialized() && delivery_.doppler != Delivery::Doppler::Off;
    return propagation;
}

std::span<const Run> SoundSource::runs() const
{
    return playback_ != nullptr ? playback_->runs() : std::span<const Run>();
}

Ray SoundSource::rayFrom(const MonoSplit& split, const Vector3& listener) const
{
    return ellipsoids_.rayTo(listener - split.motion.position());
}

double SoundSource::attenuation(const MonoSplit& split, const Vector3& listener) const
{
    return rayFrom(split, listener).attenuation(settings_.falloff);
}

const MonoSplit& SoundSource::foremostSplit(const Vector3& listener) const
{
    return *std::ranges::max_element(splits_, {}, [&](const MonoSplit& split) {
        const Ray ray = rayFrom(split, listener);
        return ray.isInRange() ? ray.attenuation(settings_.falloff)
                               : ray.outerRadius - ray.distance;
    });
}

double SoundSource::loudness(const Vector3& listener) const
{
    if (!isPlaying()) {
        return 0;
    }
    return std::abs(unrankedLevel_) * attenuation(foremostSplit(listener), listener);
}

void SoundSource::connect(const PlaybackLog* playback, const GraphNode* outlet,
                          std::vector<Anchor> anchors, SplitMetadata metadata)
{
    playback_ = playback;
    outlet_ = outlet;
    anchors_ = std::move(anchors);
    geometry_.offsets = std::move(metadata.offsets);
    isMarkedAmbisonic_ = metadata.isAmbisonic;
    hasNewFields_ = true;
}

bool SoundSource::setDirectShare(double share, bool isSubmixed)
{
    share = std::clamp(share, -mostGain, mostGain);
    isSubmixed_ = isSubmixed;
    return std::exchange(directShare_, share) != share;
}

void SoundSource::evaluate(double interval)
{
    if (hasNewFields_ || place_.world().linear() != geometry_.soundFrame.linear()) {
        updateEllipsoids();
    }
    if (std::exchange(hasNewFields_, false)) {
        geometry_.location = node_.position();
        intensity_ = node_.isEnabled()
                         ? node_.intensity() * std::clamp(node_.gain(), -mostGain, mostGain)
                         : 0;
        if (const Delivery delivery = node_.delivery(); delivery != delivery_) {
            delivery_ = delivery;
            splits_.clear();
        }
    }

    const bool isOn =
        (playback_ != nullptr || outlet_ != nullptr) && place_.switchedOutBy() == nullptr;
    unrankedLevel_ = isOn ? potentialLevel() : 0;

    updateChannels();
    updateGeometry();
    placeSplits(interval);

    isAtRest_ = motion().isAtRest() && std::ranges::all_of(splits_, [](const MonoSplit& split) {
                    return split.motion.isAtRest();
                });
}

double SoundSource::potentialLevel() const
{
    return playback_ != nullptr ? intensity_ * std::clamp(playback_->gain(), -mostGain, mostGain)
                                : intensity_;
}

void SoundSource::prefetchParts(Hops hops) const noexcept
{
    if (hops == Hops::One) {
        prefetch(&place_.world());
        prefetch(playback_);
        prefetch(splits_.data(), splits_.size());
        prefetch(positions_.data());
        prefetch(geometry_.channels.data());
    } else if (!splits_.empty()) {
        splits_.front().motion.prefetchHistory();
        prefetch(runs().data());
    }
}

void SoundSource::updateEllipsoids()
{
    Matrix3 frame = place_.world().linear();
    Vector3 axis = node_.direction();
    if (!node_.isScaled()) {
        const Vector3 inWorld = frame * axis;
        frame = withoutScale(frame);
        axis = (frame.transpose() * inWorld).normalized();
    }
    ellipsoids_ = Ellipsoids(frame, axis, node_.inner(), node_.outer(), node_.rolloff());
}

void SoundSource::updateChannels()
{
    static const ChannelLayout mono{Speaker::FrontCenter};
    const Clip* clip = playback_ != nullptr ? playback_->clip().get() : nullptr;
    const bool hasSound = outlet_ != nullptr || (clip != nullptr && !clip->channels().empty());
    const ChannelLayout& ofClip = hasSound && clip != nullptr ? clip->channels() : mono;
    const ChannelLayout& channels = outlet_ != nullptr ? outlet_->channels : ofClip;
    const bool isWired = isDestination() && outlet_->isInOutputLayout;

    const bool isSoundField = isMarkedAmbisonic_ && isWholeOrder(channels.size());
    if (isMarkedAmbisonic_ && hasSound && !isSoundField) {
        node_.warn(
            "an ambisonic clip has 4, 9, 16 or another square number of channels; this has " +
            std::to_string(channels.size()) + " and is played as an ordinary one");
    }

    if (channels != geometry_.channels || isSoundField != geometry_.isSoundField ||
        isWired != isWired_) {
        isWired_ = isWired;
        geometry_.channels = channels;
        geometry_.isSoundField = isSoundField;
        splits_.clear();
    }
}

void SoundSource::updateGeometry()
{
    geometry_.soundFrame = place_.world();
    geometry_.anchors.clear();
    for (const auto& [speaker, place] : anchors_) {
        Affine frame = place_.world();
        if (place != nullptr) {
            frame = place->world();
        } else if (const auto* group = dynamic_cast<const Group*>(&speaker->node())) {
            frame = frame * group->transform({});
        }
        geometry_.anchors.push_back({frame, speaker->bounds(), speaker->position()});
    }
}

void SoundSource::placeSplits(double interval)
{
    const MultiChannelSplitStrategy& strategy = settings_.splits.select(geometry_);
    positions_.clear();
    strategy.place(geometry_, positions_);
    if (positions_.empty()) {
        throw Error("the split strategy " + inQuotes(strategy.name()) + " gave no position");
    }

    // Of a sound field, the orders beyond those that any layout has are left out.
    const std::size_t channelCount =
        isSoundField() ? std::min(geometry_.channels.size(), harmonicCount(highestOrder))
                       : geometry_.channels.size();
    const std::size_t count = std::max(positions_.size(), channelCount);
    const auto positionOf = [this](std::size_t index) {
        return finiteOrFarAway(positions_[index % positions_.size()]);
    };

    followLocation(positionOf(0), interval);

    if (&strategy == strategy_ && count == splits_.size()) {
        for (std::size_t index = 0; index < count; ++index) {
            splits_[index].motion.step(positionOf(index), interval);
        }
        return;
    }

    strategy_ = &strategy;
    ++splitRevision_;
    splits_.clear();
    const double scale = strategy.fansOut() && !isDestination()
                             ? 1 / std::sqrt(static_cast<double>(channelCount))
                             : 1;
    for (std::size_t index = 0; index < count; ++index) {
        splits_.push_back(
            {index % channelCount, Motion(positionOf(index), settings_.velocitySteps), scale});
    }
}

/// Most Sounds have their first split at their location, and one Motion serves for both.
void SoundSource::followLocation(const Vector3& firstSplit, double interval)
{
    const Vector3 location = finiteOrFarAway(geometry_.soundFrame * geometry_.location);
    if (!ownMotion_ && location != firstSplit) {
        if (splits_.empty()) {
            ownMotion_ = std::make_unique<Motion>(location, settings_.velocitySteps);
            return;
        }
        ownMotion_ = std::make_unique<Motion>(splits_.front().motion);
    }
    if (ownMotion_) {
        ownMotion_->step(location, interval);
    }
}

} // namespace scenesound::core
