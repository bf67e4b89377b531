#pragma once

#include "renderer/flow/block.h"
#include "tests/benchmarks/swarm.h"

#define AL_ALEXT_PROTOTYPES
#include <AL/al.h>
#include <AL/alc.h>
#include <AL/alext.h>

namespace scenesound::core::test {

enum class OpenAlMode : std::uint8_t { Stereo, Surround71, Hrtf };

/// OpenAL Soft's own mixer on its loopback device, with the bsinc24 resampler, playing a swarm.
class BareOpenAl {
public:
    BareOpenAl(const Swarm& swarm, const BlockFormat& format, OpenAlMode mode);
    BareOpenAl(const BareOpenAl&) = delete;
    BareOpenAl& operator=(const BareOpenAl&) = delete;
    ~BareOpenAl();

    /// Gives every source its position and velocity.
    void moveTo(double time);

    /// Mixes a block.
    void render();

    [[nodiscard]] std::size_t playingSources() const;

private:
    const Swarm& swarm_;
    std::size_t frames_;
    std::vector<float> block_;
    ALCdevice* device_ = nullptr;
    ALCcontext* context_ = nullptr;
    std::vector<ALuint> buffers_;
    std::vector<ALuint> sources_;
};

} // namespace scenesound::core::test
