#include "renderer/media/repeated_clip.h"

#include "renderer/flow/block.h"
#include "renderer/media/generated_clips.h"

namespace scenesound::core {

namespace {

/// In frames of the whole clip.
struct RepeatedStretch {
    std::int64_t start = 0;
    std::int64_t length = 1;
    std::int64_t added = 0; ///< By all passes but the first.

    /// Where a frame lies in the whole clip, and how many follow it there without a jump.
    [[nodiscard]] std::pair<std::int64_t, std::int64_t> locate(std::int64_t frame) const
    {
        if (frame >= start + added) {
            return {frame - added, endlessFrames};
        }
        const std::int64_t place = frame < start ? frame : start + (frame - start) % length;
        return {place, start + length - place};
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
        : Clip({whole->rate(), whole->channels(), whole->frames() + stretch.added}),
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
    const auto frameAt = [&](double time) -> std::int64_t {
        return std::llround(time * whole->rate());
    };
    const std::int64_t start = std::min(frameAt(repeat.start), whole->frames() - 1);
    const std::int64_t length = std::clamp(frameAt(repeat.end), start + 1, whole->frames()) - start;
    const std::int64_t mostPasses = endlessFrames / length;
    const std::int64_t passes =
        std::llround(std::min(repeat.passes, static_cast<double>(mostPasses)));
    return std::make_shared<RepeatedClip>(std::move(whole),
                                          RepeatedStretch{start, length, (passes - 1) * length});
}

} // namespace scenesound::core
