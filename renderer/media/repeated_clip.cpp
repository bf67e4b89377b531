#include "renderer/media/repeated_clip.h"

#include "renderer/flow/block.h"
#include "renderer/media/generated_clips.h"

namespace scenesound::core {

namespace {

/// In frames of the whole clip. Each pass begins on the frame that is nearest to its true time, so
/// a short loop is in tune even if its length is not whole.
struct RepeatedStretch {
    double end = 1;
    double length = 1;
    double jumps = 0;

    /// How far so many jumps lead back.
    [[nodiscard]] std::int64_t setBackBy(double count) const
    {
        return std::llround(count * length);
    }

    /// Where a frame lies in the whole clip, and how many follow it there without a jump.
    [[nodiscard]] std::pair<std::int64_t, std::int64_t> locate(std::int64_t frame) const
    {
        const std::int64_t last = std::llround(end);
        double taken =
            std::clamp(std::floor(static_cast<double>(frame - last) / length), 0.0, jumps);
        while (taken < jumps && frame - setBackBy(taken) >= last) {
            ++taken;
        }
        const std::int64_t place = std::max<std::int64_t>(frame - setBackBy(taken), 0);
        return {place, taken < jumps ? last - place : endlessFrames};
    }
};

class RepeatingReader final : public ClipReader {
public:
    RepeatingReader(std::unique_ptr<ClipReader> whole, const RepeatedStretch& stretch)
        : whole_(std::move(whole)), stretch_(stretch)
    {
    }

    std::span<const float> read(std::size_t channel, std::int64_t first,
                                std::span<float> buffer) noexcept override
    {
        for (std::span<float> rest = buffer; !rest.empty();) {
            const auto [place, unbroken] = stretch_.locate(first);
            const auto part = rest.first(std::min(rest.size(), static_cast<std::size_t>(unbroken)));
            bringInto(part, whole_->read(channel, place, part));
            rest = rest.subspan(part.size());
            first += std::ssize(part);
        }
        return buffer;
    }

private:
    std::unique_ptr<ClipReader> whole_;
    RepeatedStretch stretch_;
};

class RepeatedClip final : public Clip {
public:
    RepeatedClip(std::shared_ptr<Clip> whole, const RepeatedStretch& stretch)
        : Clip({whole->rate(), whole->channels(),
                whole->frames() + stretch.setBackBy(stretch.jumps)}),
          whole_(std::move(whole)), stretch_(stretch)
    {
    }

    [[nodiscard]] bool isStreamed() const override { return whole_->isStreamed(); }

    [[nodiscard]] std::unique_ptr<ClipReader> openReader(std::int64_t first,
                                                         Direction direction) override
    {
        return std::make_unique<RepeatingReader>(
            whole_->openReader(stretch_.locate(first).first, direction), stretch_);
    }

private:
    std::shared_ptr<Clip> whole_;
    RepeatedStretch stretch_;
};

} // namespace

std::shared_ptr<Clip> makeRepeatedClip(std::shared_ptr<Clip> whole, const Repeat& repeat)
{
    const double end =
        std::clamp(repeat.end * whole->rate(), 1.0, static_cast<double>(whole->frames()));
    const double exactLength = std::clamp((repeat.end - repeat.start) * whole->rate(), 1.0, end);

    // Files give their times to a few digits.
    const bool isWhole = std::abs(exactLength - std::round(exactLength)) < 0.01;
    const double length = isWhole ? std::round(exactLength) : exactLength;
    const double passes = std::min(repeat.passes, std::floor(endlessFrames / length));
    return std::make_shared<RepeatedClip>(std::move(whole),
                                          RepeatedStretch{end, length, passes - 1});
}

} // namespace scenesound::core
