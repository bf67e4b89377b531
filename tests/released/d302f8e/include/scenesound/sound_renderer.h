#pragma once

#include <scenesound/space.h>
#include <scenesound/speaker.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace scenesound {

/// One channel of a source, heard from one place. All is in world space, and as it is now.
struct MonoSplit {
    std::size_t channel = 0;
    Vec3 position;
    Vec3 velocity;   ///< In metres a second.
    double gain = 0; ///< All of it: intensity, the clip's gain and attenuation.
};

/// One Sound in one place.
struct SoundSource {
    std::uint64_t id = 0; ///< No other source of this world has had it, or will.
    std::string name;     ///< The Sound's DEF name, or nothing.
    bool isPlaying = false;
    bool isSpatialized = true;
    std::vector<MonoSplit> splits;
};

/// A scene reduced to what matters to sound. Times are seconds from the output's first frame.
class SoundTree {
public:
    virtual ~SoundTree() = default;

    [[nodiscard]] virtual double time() const = 0;
    [[nodiscard]] virtual Pose listener() const = 0;
    [[nodiscard]] virtual Vec3 listenerVelocity() const = 0;

    /// They hold until the next update.
    [[nodiscard]] virtual std::span<const SoundSource> sources() const = 0;

    /// Gives what a split sends out from the time `start` to `end`, spread evenly over `samples`:
    /// decoded, looped, pitched, faded and through the stages, but without any gain. The times of a
    /// block give the plain sound; those less the travel time give delay and Doppler.
    ///
    /// The reads of a split must move forwards, and stay within the last 30 seconds.
    virtual void read(const SoundSource& source, std::size_t split, double start, double end,
                      std::span<float> samples) = 0;
};

struct OutputFormat {
    double rate = 0; ///< Frames a second.
    std::size_t blockFrames = 0;
    std::vector<Speaker> channels;
};

/// A back end: it makes a SoundTree heard. All calls are on the scene thread, so it may allocate
/// and needs no lock. The library takes its blocks from there through the limiter to the output.
class SoundRenderer {
public:
    virtual ~SoundRenderer() = default;

    /// The tree is valid until `deinitialize`. Throw to refuse a format.
    virtual void initialize(SoundTree& tree, const OutputFormat& format) = 0;

    /// The tree has taken a step.
    virtual void processUpdate() {}

    /// Adds the block that starts at `time` to `interleaved`, which is silent. Blocks come in
    /// order, a step behind the tree. One that plays through hardware of its own need add nothing.
    virtual void render(double /*time*/, std::span<float> /*interleaved*/) {}

    virtual void deinitialize() {}
};

using SoundRendererFactory = std::function<std::unique_ptr<SoundRenderer>()>;

} // namespace scenesound
