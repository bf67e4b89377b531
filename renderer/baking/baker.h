#pragma once

#include "renderer/baking/orientation_mix.h"
#include "renderer/baking/sss_writer.h"
#include "renderer/dsp/crew.h"
#include "renderer/engine/engine.h"

namespace scenesound::core {

struct BakeSettings {
    OrientationGrid grid;

    /// In seconds. Above 0, the file starts so far into the sound, and is made to be looped.
    double loopStart = 0;
};

/// Bakes a world into a binaural mix for each of many orientations of the head.
///
/// One engine runs the world, so events, delay, Doppler and air are worked out once a voice. Its
/// mixer stops short of the head, and each orientation then has only the head's filters to apply.
class Baker {
public:
    /// The settings must have a duration, a BinauralOutput and the rate of an SSS file. Throws an
    /// Error, also if the disk has no room.
    Baker(const std::filesystem::path& scene, const EngineSettings& settings,
          const BakeSettings& bake, const std::filesystem::path& output, Diagnostics& diagnostics);
    Baker(const Baker&) = delete;
    Baker& operator=(const Baker&) = delete;
    ~Baker();

    /// Bakes a fifth of a second or so. Returns false once there is no more.
    bool advance();

    /// Only this makes the file appear.
    void finish() { writer_.finish(); }

    [[nodiscard]] Engine& engine() { return engine_; }
    [[nodiscard]] const SssWriter& writer() const { return writer_; }

    // Of all orientations, once there is no more.
    [[nodiscard]] float peak() const;
    [[nodiscard]] double deepestLimiting() const;

private:
    [[nodiscard]] EngineSettings recording(EngineSettings settings);
    [[nodiscard]] std::vector<Grain> recordBatch();
    void warnOfPickups();
    void mixOrientation(std::size_t orientation, std::size_t member) noexcept;

    StemRecorder recorder_;
    const Spatializer* spatializer_ = nullptr;
    Engine engine_;
    std::int64_t firstFrame_;
    SssWriter writer_;
    HeadSpectra head_;
    std::size_t batchFrames_;
    GrainCutter cutter_;
    std::vector<OrientationMix> mixes_;
    std::vector<BakingScratch> scratches_; ///< One for each thread.
    std::size_t framesToSkip_ = 0;

    // The helpers mix one batch, while the one before it is written and the next is recorded.
    std::vector<Grain> grains_;
    SssWriter::Mixes mixing_;
    SssWriter::Mixes mixed_;
    bool isMixing_ = false;

    Crew crew_; ///< The last, so that its threads end first.
};

} // namespace scenesound::core
