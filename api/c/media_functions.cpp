// The functions of scenesound.h that make buffers and sources, and feed streams.

#include "api/c/engine_table.h"
#include "renderer/media/cached_clip.h"
#include "renderer/media/ffmpeg_decoder.h"
#include "renderer/media/generated_clips.h"

using namespace scenesound;
using namespace scenesound::detail;

namespace {

core::ChannelLayout channelsFor(std::size_t count, int rate)
{
    checked("rate", rate, 1000, 768000);
    checked("channels", static_cast<double>(count), 1, 64);
    return core::usualChannels(count);
}

/// One sample that is not a number would silence the whole mix.
std::span<const float> checkedSamples(const float* samples, std::size_t frames,
                                      std::size_t channels)
{
    constexpr float largest = 1e6;
    checked("frames", static_cast<double>(frames), 0, 1e10);
    const std::span<const float> all(frames > 0 ? required(samples, "samples") : samples,
                                     frames * channels);
    const auto wild =
        std::ranges::find_if_not(all, [](float sample) { return std::abs(sample) <= largest; });
    if (wild != all.end()) {
        checked("sample " + std::to_string(wild - all.begin()), *wild, -largest, largest);
    }
    return all;
}

std::shared_ptr<core::Clip> loadClip(SharedEngine& engine, const char* file)
{
    const std::string path = required(file, "file");
    try {
        return engine.parts().hosted().world().media().loadFile(path);
    } catch (const core::Error& error) {
        throw core::Error({path}, error.what());
    }
}

double outputRateOf(SharedEngine& engine)
{
    return engine.parts().hosted().mixer().format().rate;
}

template <typename MakeClip>
scenesound_result addSource(scenesound_engine engine, const char* name, scenesound_source* source,
                            const MakeClip& makeClip)
{
    if (source != nullptr) {
        *source = {};
    }
    return withEngine(engine, [&](SharedEngine& shared) {
        required(source, "source");
        *source = {engine,
                   shared.sources().addSource(name != nullptr ? name : "", makeClip(shared))};
    });
}

template <typename MakeClip>
scenesound_result addBuffer(scenesound_engine engine, scenesound_buffer* buffer,
                            const MakeClip& makeClip)
{
    if (buffer != nullptr) {
        *buffer = {};
    }
    return withEngine(engine, [&](SharedEngine& shared) {
        required(buffer, "buffer");
        *buffer = {engine, shared.sources().addBuffer(makeClip(shared))};
    });
}

core::PushedClip& streamOf(const HostSource& source)
{
    if (!source.stream) {
        throw Error(Error::Kind::State, "the source is no stream");
    }
    return *source.stream;
}

std::int64_t streamPositionOf(const HostSource& source)
{
    return std::llround(source.sound.position() * streamOf(source).rate());
}

} // namespace

scenesound_result scenesound_buffer_create(scenesound_engine engine, const float* samples,
                                           size_t frames, size_t channels, int rate,
                                           scenesound_buffer* buffer)
{
    return addBuffer(engine, buffer, [&](SharedEngine&) {
        const core::ClipFormat format{
            static_cast<double>(rate), channelsFor(channels, rate),
            std::llround(checked("frames", static_cast<double>(frames), 1, 1e10))};
        const std::span<const float> interleaved = checkedSamples(samples, frames, channels);

        core::PlanarSamples planes(channels, std::vector<float>(frames));
        for (std::size_t index = 0; index < interleaved.size(); ++index) {
            planes[index % channels][index / channels] = interleaved[index];
        }
        return std::make_shared<core::CachedClip>(format, std::move(planes));
    });
}

scenesound_result scenesound_buffer_load(scenesound_engine engine, const char* file,
                                         scenesound_buffer* buffer)
{
    return addBuffer(engine, buffer, [&](SharedEngine& shared) { return loadClip(shared, file); });
}

scenesound_result scenesound_buffer_get_duration(scenesound_buffer buffer, double* seconds)
{
    return withEngine(buffer.engine, [&](SharedEngine& shared) {
        *required(seconds, "seconds") = shared.sources().buffer(buffer.id)->duration();
    });
}

scenesound_result scenesound_buffer_destroy(scenesound_buffer buffer)
{
    return withEngine(buffer.engine,
                      [&](SharedEngine& shared) { shared.sources().removeBuffer(buffer.id); });
}

scenesound_result scenesound_add_buffer_source(scenesound_engine engine, const char* name,
                                               scenesound_buffer buffer, scenesound_source* source)
{
    return addSource(engine, name, source, [&](SharedEngine& shared) {
        if (buffer.engine.id != engine.id && findEngine(buffer.engine)) {
            throw Error(Error::Kind::Argument, "the buffer belongs to another engine");
        }
        return shared.sources().buffer(buffer.id);
    });
}

scenesound_result scenesound_add_file_source(scenesound_engine engine, const char* name,
                                             const char* file, scenesound_source* source)
{
    return addSource(engine, name, source,
                     [&](SharedEngine& shared) { return loadClip(shared, file); });
}

scenesound_result scenesound_add_stream_source(scenesound_engine engine, const char* name,
                                               size_t channels, int rate, scenesound_source* source)
{
    return addSource(engine, name, source, [&](SharedEngine&) {
        return std::make_shared<core::PushedClip>(rate, channelsFor(channels, rate));
    });
}

scenesound_result scenesound_add_tone_source(scenesound_engine engine, const char* name,
                                             double hertz, scenesound_source* source)
{
    return addSource(engine, name, source, [&](SharedEngine& shared) {
        const double rate = outputRateOf(shared);
        return core::makeTone(checked("hertz", hertz, 0.01, rate / 2), rate);
    });
}

scenesound_result scenesound_add_noise_source(scenesound_engine engine, const char* name,
                                              scenesound_source* source)
{
    return addSource(engine, name, source, [&](SharedEngine& shared) {
        return core::makeNoise(shared.sources().sourcesEverAdded(), outputRateOf(shared));
    });
}

scenesound_result scenesound_source_push(scenesound_source source, const float* samples,
                                         size_t frames, size_t* taken)
{
    if (taken != nullptr) {
        *taken = 0;
    }
    return withSource(source, [&](HostSource& found) {
        core::PushedClip& stream = streamOf(found);
        const std::int64_t position = streamPositionOf(found);
        const std::size_t count = std::min(frames, stream.room(position));
        if (taken == nullptr && count < frames) {
            throw Error(Error::Kind::State,
                        "the stream has room for only " + std::to_string(count) + " frames");
        }
        if (count > 0) {
            stream.push(checkedSamples(samples, count, stream.channels().size()), position);
        }
        if (taken != nullptr) {
            *taken = count;
        }
    });
}

scenesound_result scenesound_source_get_queued_frames(scenesound_source source, size_t* frames)
{
    return withSource(source, [&](HostSource& found) {
        *required(frames, "frames") = streamOf(found).queuedFrames(streamPositionOf(found));
    });
}
