#include "renderer/media/media_library.h"

#include "renderer/media/cached_clip.h"
#include "renderer/media/ffmpeg_decoder.h"
#include "renderer/media/generated_clips.h"
#include "renderer/media/repeated_clip.h"
#include "renderer/media/synthesizer.h"
#include "renderer/streams/live_stream.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {
namespace {

/// A file that claims to last longer than this many frames (two months at 48 kHz) is damaged.
constexpr std::int64_t mostFrames = std::int64_t{1} << 38;

std::size_t bytesPerFrame(const ClipFormat& format)
{
    return format.channels.size() * sizeof(float);
}

} // namespace

MediaLibrary::MediaLibrary(MediaSettings settings, UrlResolver& resolver)
    : settings_(std::move(settings)), resolver_(resolver),
      inputs_(settings_.inputs, settings_.pacing)
{
    if (settings_.soundFont) {
        checkSoundFont(*settings_.soundFont);
    }
    for (const auto& [identifier, file] : settings_.inputs.files) {
        try {
            inputs_.connect(identifier, loadFile(file));
        } catch (const Error& error) {
            throw Error("cannot read the stream " + inQuotes(identifier) + " from " +
                        inQuotes(file.string()) + ": " + error.what());
        }
    }
}

std::shared_ptr<Media> MediaLibrary::load(std::string_view url, std::string_view referrer,
                                          MediaKind kind)
{
    // Finding a file takes a dozen system calls, and thousands of Sounds may name the same one.
    std::weak_ptr<Clip>& named = clipsByUrl_[{std::string(url), std::string(referrer), kind}];
    if (std::shared_ptr<Clip> clip = named.lock()) {
        return clip;
    }

    const Resource resource = resolver_.resolve(
        url, referrer, kind == MediaKind::Audio ? Broadcasts::Accepted : Broadcasts::Refused);
    const std::string key = resource.location.empty() ? std::string(url) : resource.identity();
    std::shared_ptr<Clip> clip = share(resource, key, url, kind);
    named = clip;
    return clip;
}

std::shared_ptr<Media> MediaLibrary::hold(std::span<const float> samples, std::size_t channels,
                                          double rate)
{
    constexpr float loudest = 1e6;
    const std::size_t frames = samples.size() / channels;
    PlanarSamples planar;
    for (std::size_t channel = 0; channel < channels; ++channel) {
        std::ranges::transform(
            samples.subspan(channel * frames, frames), planar.emplace_back(frames).begin(),
            [](float sample) { return std::abs(sample) <= loudest ? sample : 0; });
    }
    return std::make_shared<CachedClip>(
        ClipFormat{rate, generatedChannels(channels), static_cast<std::int64_t>(frames)},
        std::move(planar));
}

std::shared_ptr<Media> MediaLibrary::repeat(std::shared_ptr<Media> media, const Repeat& repeat)
{
    if (media->isLive()) {
        return media;
    }
    return makeRepeatedClip(std::static_pointer_cast<Clip>(std::move(media)), repeat);
}

std::shared_ptr<Media> MediaLibrary::openStream(std::string_view identifier)
{
    return inputs_.stream(identifier);
}

std::shared_ptr<Media> MediaLibrary::openMicrophone(std::string_view name)
{
    return inputs_.microphone(std::string(name));
}

std::shared_ptr<Clip> MediaLibrary::loadFile(const std::filesystem::path& file)
{
    std::error_code ignored;
    if (!is_regular_file(file, ignored)) {
        throw Error(exists(file, ignored) ? "it is no regular file" : "there is no such file");
    }

    // A program may write a file anew, and then expects the new sound.
    const Resource resource{absolute(file), nullptr, absolute(file)};
    const std::string version =
        std::to_string(last_write_time(file, ignored).time_since_epoch().count()) + " " +
        std::to_string(file_size(file, ignored));
    std::erase_if(clips_, [](const auto& entry) { return entry.second.expired(); });
    return share(resource, version + " " + resource.identity(), file.native(), MediaKind::Audio);
}

std::shared_ptr<Clip> MediaLibrary::share(const Resource& resource, const std::string& key,
                                          std::string_view url, MediaKind kind)
{
    std::weak_ptr<Clip>& known = clips_[{key, kind}];

    std::shared_ptr<Clip> clip = known.lock();
    if (clip) {
        return clip;
    }

    const std::string start =
        resource.isBroadcast ? "" : readStart(resource, StreamAddress::enoughToTell);
    if (kind == MediaKind::Audio &&
        (resource.isBroadcast || StreamAddress::startsAsDescription(start))) {
        clip = openLive(resource, displayUrl(url));
    } else if (isMidi(start)) {
        clip = openMidi(resource, displayUrl(url));
    } else {
        clip = open(resource, kind, displayUrl(url));
    }
    known = clip;
    return clip;
}

std::shared_ptr<Clip> MediaLibrary::open(const Resource& resource, MediaKind kind, std::string name)
{
    FfmpegDecoder decoder(resource, kind);
    ClipFormat format = decoder.format();
    const std::int64_t leastFrames = std::min(decoder.pictureFrames(), mostFrames);
    if (format.channels.empty()) {
        format.frames = std::max<std::int64_t>(leastFrames, 1);
        return std::make_shared<CachedClip>(format, PlanarSamples());
    }

    // What a file says of its length may be wrong either way, so decoding has the last word.
    const std::int64_t room = roomInCache(format);
    if (std::max(format.frames, leastFrames) < room) {
        PlanarSamples samples;
        decoder.read(0, room, samples);
        if (const std::int64_t decoded = std::ssize(samples.front()); decoded < room) {
            format.frames =
                std::max({decoder.withoutPadding(decoded), leastFrames, std::int64_t{1}});
            return cache(format, std::move(samples));
        }
    }

    format.frames =
        std::clamp<std::int64_t>(std::max(decoder.measureFrames(), leastFrames), 1, mostFrames);
    return stream(format, std::move(name),
                  [resource, kind] { return std::make_unique<FfmpegDecoder>(resource, kind); });
}

std::shared_ptr<Clip> MediaLibrary::openMidi(const Resource& resource, std::string name)
{
    // A few bytes of MIDI can ask for years of sound.
    constexpr std::size_t largestFile = 16 << 20;
    constexpr double longestPiece = 3 * 3600;

    const auto sequence =
        std::make_shared<const MidiSequence>(readMidi(readStart(resource, largestFile)));
    if (sequence->duration > longestPiece) {
        throw Error("it is a MIDI file of more than three hours");
    }
    const ClipFormat format{midiRate,
                            {Speaker::FrontLeft, Speaker::FrontRight},
                            std::max<std::int64_t>(std::llround(sequence->duration * midiRate), 1)};
    const auto makeDecoder = [sequence, soundFont = settings_.soundFont] {
        return openSynthesizer(sequence, soundFont);
    };

    // This one also shows at once whether the SoundFont loads.
    const std::unique_ptr<Decoder> decoder = makeDecoder();
    if (format.frames >= roomInCache(format)) {
        return stream(format, std::move(name), makeDecoder);
    }
    PlanarSamples samples;
    decoder->read(0, format.frames, samples);
    return cache(format, std::move(samples));
}

std::shared_ptr<Clip> MediaLibrary::openLive(const Resource& resource, std::string name)
{
    // Each has a thread, and a ring of 3.6 MB a channel.
    constexpr std::size_t mostChannels = 128;

    resolver_.requireNetwork();

    std::erase_if(liveStreams_, [](const auto& known) { return known.expired(); });
    std::size_t channels = 0;
    for (const auto& known : liveStreams_) {
        channels += known.lock()->clip().channels().size();
    }
    if (channels >= mostChannels) {
        throw Error("the scene's live streams have 128 channels already, which is the limit");
    }

    const auto live = std::make_shared<LiveStream>(
        std::move(name), StreamAddress::of(resource, resolver_.settings()), resource.connection,
        settings_.clock, settings_.streamBuffer);
    liveStreams_.push_back(live);
    return {live, &live->clip()};
}

std::shared_ptr<Clip> MediaLibrary::cache(const ClipFormat& format, PlanarSamples samples)
{
    auto clip = std::make_shared<CachedClip>(format, std::move(samples));
    std::size_t bytes = static_cast<std::size_t>(format.frames) * bytesPerFrame(format);

    // It is short clips that crowds of voices play.
    if (bytes <= settings_.largestCachedClip / 6 &&
        bytesInCache() + 2 * bytes <= settings_.cacheSize / 8) {
        clip->keepMidpoints();
        bytes *= 2;
    }
    cachedBytes_.emplace_back(clip, bytes);
    return clip;
}

std::size_t MediaLibrary::bytesInCache()
{
    std::erase_if(cachedBytes_, [](const auto& entry) { return entry.first.expired(); });

    std::size_t sum = 0;
    for (const auto& [clip, bytes] : cachedBytes_) {
        sum += bytes;
    }
    return sum;
}

std::int64_t MediaLibrary::roomInCache(const ClipFormat& format)
{
    const std::size_t room = settings_.cacheSize - std::min(bytesInCache(), settings_.cacheSize);
    return static_cast<std::int64_t>(std::min(room, settings_.largestCachedClip) /
                                     bytesPerFrame(format));
}

std::shared_ptr<Clip> MediaLibrary::stream(const ClipFormat& format, std::string name,
                                           StreamedClip::DecoderMaker makeDecoder)
{
    auto clip = std::make_shared<StreamedClip>(format, std::move(makeDecoder), settings_.pacing);

    const std::scoped_lock lock(mutex_);
    std::erase_if(streams_, [](const Stream& known) { return known.clip.expired(); });
    streams_.push_back({std::move(name), clip});

    if (settings_.pacing == Pacing::RealTime && !worker_.joinable()) {
        worker_ = std::jthread([this](const std::stop_token& stop) { runWorker(stop); });
    }
    return clip;
}

std::vector<MediaLibrary::Stream> MediaLibrary::streams()
{
    const std::scoped_lock lock(mutex_);
    return streams_;
}

/// The worker polls, since the audio thread must not make the system call that would wake it.
void MediaLibrary::runWorker(const std::stop_token& stop)
{
    while (!stop.stop_requested()) {
        bool hasDecoded = false;
        for (const Stream& stream : streams()) {
            if (const auto clip = stream.clip.lock()) {
                hasDecoded = clip->decodeAhead() || hasDecoded;
            }
        }
        if (!hasDecoded) {
            ++idleRounds_;
            std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
    }
}

void MediaLibrary::waitForStreams() const
{
    // The round under way may have begun before the last reader came.
    const std::uint64_t awaited = idleRounds_ + 2;
    for (int waited = 0; worker_.joinable() && idleRounds_ < awaited && waited < 2000; ++waited) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

void MediaLibrary::reportTrouble(Diagnostics& diagnostics)
{
    for (const auto& known : liveStreams_) {
        if (const auto live = known.lock()) {
            live->reportTrouble(diagnostics);
        }
    }
    for (const Stream& stream : streams()) {
        const auto clip = stream.clip.lock();
        if (!clip) {
            continue;
        }
        if (const std::string failure = clip->failure(); !failure.empty()) {
            diagnostics.warn({}, inQuotes(stream.name) + " broke off: " + failure);
        }
        if (clip->lateReads() > 0) {
            diagnostics.warn({},
                             inQuotes(stream.name) +
                                 " was not decoded in time; silence took the late parts' place");
        }
    }
}

} // namespace scenesound::core
