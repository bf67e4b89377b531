#pragma once

#include "renderer/flow/block.h"
#include "renderer/layout/output_layout.h"
#include "renderer/output/openal_context.h"

#include <vector>

namespace scenesound::core {

/// An OpenAL device that mixes into memory when it is asked to, with pools of its sources and
/// buffers. Its distance model is off. All but `enter` need its context to be current.
class Loopback {
public:
    /// In metres a second. Velocities are scaled to it, whatever the scene's own may be.
    static constexpr float speedOfSound = 343;

    /// Throws an Error if OpenAL cannot mix for the layout.
    Loopback(const OutputLayout& layout, double rate);
    Loopback(const Loopback&) = delete;
    Loopback& operator=(const Loopback&) = delete;
    ~Loopback();

    [[nodiscard]] CurrentContext enter() const { return CurrentContext(context_.get()); }

    [[nodiscard]] ALsizei rate() const { return rate_; }
    [[nodiscard]] std::size_t channels() const { return channels_; }
    [[nodiscard]] bool usesHrtf() const { return usesHrtf_; }

    /// Of a buffer with one channel for each of the output's.
    [[nodiscard]] ALenum directFormat() const { return directFormat_; }

    /// OpenAL ramps a change of gain over the next call of `render`, but over so many frames at
    /// most.
    [[nodiscard]] std::size_t maxRampFrames() const { return maxRampFrames_; }

    void render(std::span<float> interleaved);

    /// A source that stands relative to the listener, at pitch 1, and has nothing queued.
    ALuint takeSource();
    void giveBackSource(ALuint source);

    ALuint takeBuffer();
    void giveBackBuffer(ALuint buffer) { freeBuffers_.push_back(buffer); }

    /// How many have been made so far.
    [[nodiscard]] std::size_t bufferCount() const { return bufferCount_; }

    /// Throws an Error if a call has failed since the last check.
    static void check();

private:
    OwnedAlDevice device_;
    OwnedAlContext context_{nullptr, alcDestroyContext};
    ALsizei rate_;
    std::size_t channels_;
    bool usesHrtf_;
    ALenum directFormat_ = 0;
    std::size_t maxRampFrames_ = 0;

    std::vector<ALuint> freeSources_;
    std::vector<ALuint> freeBuffers_;
    std::size_t bufferCount_ = 0;
};

} // namespace scenesound::core
