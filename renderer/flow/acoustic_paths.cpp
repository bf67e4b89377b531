#include "renderer/flow/acoustic_paths.h"

#include <utility>

namespace scenesound::core {
namespace {

/// A voice's paths, and room for nearly as many that are fading out.
constexpr std::size_t mostTapsOfVoice = 48;

/// Two octaves. Only a plan that comes late asks for more, and the tap then catches up.
constexpr double mostTapRatio = 4;

/// A sound field echoes as its first harmonic, which is all that it has to say of the whole.
ChannelRole roleOfTaps(ChannelRole role)
{
    role.fieldOrder = 0;
    role.staysInBed = true;
    return role;
}

} // namespace

AcousticPaths::AcousticPaths(const AcousticSetup& setup, const ChannelRole& role,
                             const BlockFormat& format, const Spatializer& spatializer)
    : pace_(setup.pace), line_(setup.longestLag, format),
      firstSendChannel_(spatializer.firstSendChannel)
{
    taps_.reserve(mostTapsOfVoice);
    while (taps_.size() < mostTapsOfVoice) {
        order_.push_back(&taps_.emplace_back(spatializer, roleOfTaps(role)));
    }
}

void AcousticPaths::follow(const AcousticState& state, std::span<const TapState> taps,
                           const VoiceWorkspace& workspace) noexcept
{
    straight_.aim(state.straight);
    wantedLevel_ = state.level;
    blocksToLevel_ = workspace.rampBlocks;
    isFollowed_ = true;

    for (Tap* tap : std::span(order_).first(tapsInUse_)) {
        tap->filter.aim(BandWeights::Zero());
    }
    for (std::size_t index = 0; index < taps.size(); ++index) {
        if (Tap* tap = tapFor(taps[index], index)) {
            tap->filter.aim(taps[index].weights);
            tap->lag = taps[index].lag;
            tap->room = taps[index].room;
            tap->placement.aim(1, {taps[index].offset, taps[index].fan}, workspace);
        }
    }
}

AcousticPaths::Tap* AcousticPaths::tapFor(const TapState& state, std::size_t likelyIndex) noexcept
{
    if (likelyIndex < tapsInUse_ && order_[likelyIndex]->id == state.id) {
        return order_[likelyIndex];
    }

    const std::span<Tap*> inUse = std::span(order_).first(tapsInUse_);
    auto found =
        static_cast<std::size_t>(std::ranges::find(inUse, state.id, &Tap::id) - inUse.begin());
    if (found == order_.size()) {
        return nullptr;
    }
    if (found == tapsInUse_) {
        Tap& fresh = *order_[tapsInUse_++];
        fresh.id = state.id;
        fresh.frame = fresh.advance = std::nullopt;
        fresh.filter.settle();
        fresh.placement.forgetAim();
    }

    // So it is found at once in the next block.
    if (likelyIndex < found) {
        std::swap(order_[likelyIndex], order_[found]);
        found = likelyIndex;
    }
    return order_[found];
}

std::optional<AudioBlock> AcousticPaths::pass(std::optional<AudioBlock> block,
                                              const EmissionSpan& span,
                                              VoiceWorkspace& workspace) noexcept
{
    // Nothing need fade in a sound that has not begun.
    if (!std::exchange(hasSounded_, hasSounded_ || block.has_value())) {
        level_ = wantedLevel_;
        straight_.settle();
        for (Tap* tap : std::span(order_).first(tapsInUse_)) {
            tap->filter.settle();
        }
    }

    const float levelBefore = level_;
    if (blocksToLevel_ > 0) {
        level_ += (wantedLevel_ - level_) / static_cast<float>(blocksToLevel_--);
    }
    const bool wasSilent = line_.isSilentFrom(line_.end());
    line_.write(block ? block->samples : std::span<float>(), levelBefore, level_, span);

    if (!block && !wasSilent) {
        block = AudioBlock{workspace.sink.nextBuffer()};
        std::ranges::fill(block->samples, 0.0F);
    }
    if (block) {
        straight_.process(block->samples, pace_);
    }
    return block;
}

void AcousticPaths::render(VoiceWorkspace& workspace, Bus& bus) noexcept
{
    const bool needsTurning = !std::exchange(isFollowed_, false) && workspace.head.isNew;
    for (std::size_t index = 0; index < tapsInUse_;) {
        Tap& tap = *order_[index];
        if (needsTurning) {
            tap.placement.followHead(workspace);
        }

        const std::span<float> buffer = workspace.sink.nextBuffer();
        if (const ReadPath path = advance(tap, static_cast<double>(buffer.size()));
            line_.isSilentFrom(path.start)) {
            tap.filter.settle();
            tap.placement.rest(workspace, bus);
        } else {
            line_.read(path, workspace.delayScratch, buffer);
            tap.filter.process(buffer, pace_);
            deliver(tap, buffer, workspace, bus);
        }

        if (tap.filter.isShut()) {
            std::swap(order_[index], order_[--tapsInUse_]);
        } else {
            ++index;
        }
    }
}

bool AcousticPaths::isRinging() const
{
    const auto hasMoreToRead = [this](const Tap* tap) {
        return tap->frame && !line_.isSilentFrom(*tap->frame);
    };
    return !line_.isSilentFrom(line_.end()) ||
           std::ranges::any_of(std::span(order_).first(tapsInUse_), hasMoreToRead);
}

/// Along a parabola, as a voice's own delay is.
ReadPath AcousticPaths::advance(Tap& tap, double frames) const noexcept
{
    const double start = tap.frame ? *tap.frame : line_.frameBeforeStart(tap.lag);
    const double length =
        std::clamp(line_.frameBeforeEnd(tap.lag) - start, 0.0, mostTapRatio * frames);
    const double curvature =
        std::clamp((tap.advance.value_or(length) - length) / 2, -length / 4, length / 4);
    tap.frame = start + length;
    tap.advance = length;
    return {start, (length + curvature) / frames, -curvature / (frames * frames)};
}

void AcousticPaths::deliver(Tap& tap, std::span<float> samples, VoiceWorkspace& workspace,
                            Bus& bus) const noexcept
{
    static_assert(Spatializer::sendChannels == roomCount);
    static constexpr std::array<float, 1> whole{1};
    if (tap.room) {
        workspace.sink.add({samples},
                           {firstSendChannel_ + static_cast<std::size_t>(*tap.room), whole, whole},
                           bus);
    } else {
        tap.placement.render({samples}, workspace, bus);
    }
}

} // namespace scenesound::core
