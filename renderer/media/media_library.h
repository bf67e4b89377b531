#pragma once

#include "renderer/media/live_inputs.h"
#include "renderer/media/mix_clock.h"
#include "renderer/media/streamed_clip.h"
#include "scenegraph/diagnostics.h"

#include <map>
#include <optional>
#include <thread>

namespace scenesound::core {

class LiveStream;

struct MediaSettings {
    /// For MIDI clips. Without one, the system's General MIDI font is used.
    std::optional<std::filesystem::path> soundFont;

    Pacing pacing = Pacing::Offline;
    InputSettings inputs = {};

    /// The mixer's, which live clips are written by.
    std::shared_ptr<MixClock> clock = std::make_shared<MixClock>(Pacing::Offline);

    /// In seconds: how far a live stream is played behind its arrival. The default goes by its
    /// kind.
    std::optional<double> streamBuffer = {};

    // In bytes of decoded samples. A clip that would pass either is streamed.
    std::size_t largestCachedClip = std::size_t{24} << 20;
    std::size_t cacheSize = std::size_t{512} << 20;
};

/// Loads the media of a scene, each file once, and keeps its streams decoded ahead.
/// For the scene thread.
class MediaLibrary : public MediaLoader {
public:
    /// The resolver must outlive the library.
    MediaLibrary(MediaSettings settings, UrlResolver& resolver);

    std::shared_ptr<Media> load(std::string_view url, std::string_view referrer,
                                MediaKind kind) override;
    std::shared_ptr<Media> hold(std::span<const float> samples, std::size_t channels,
                                double rate) override;
    std::shared_ptr<Media> repeat(std::shared_ptr<Media> media, const Repeat& repeat) override;
    std::shared_ptr<Media> openStream(std::string_view identifier) override;
    std::shared_ptr<Media> openMicrophone(std::string_view name) override;

    [[nodiscard]] LiveInputs& inputs() { return inputs_; }
    [[nodiscard]] const std::shared_ptr<MixClock>& clock() const { return settings_.clock; }

    /// A file that a program names: its path is taken as it is. Throws an Error with the bare
    /// cause.
    std::shared_ptr<Clip> loadFile(const std::filesystem::path& file);

    /// Gives the worker a moment to decode what the readers that exist will need first.
    void waitForStreams() const;

    /// Warns of streams that came late or broke off, live ones too.
    void reportTrouble(Diagnostics& diagnostics);

private:
    struct Stream {
        std::string name;
        std::weak_ptr<StreamedClip> clip;
    };

    std::shared_ptr<Clip> share(const Resource& resource, const std::string& key,
                                std::string_view url, MediaKind kind);
    std::shared_ptr<Clip> open(const Resource& resource, MediaKind kind, std::string name);
    std::shared_ptr<Clip> openMidi(const Resource& resource, std::string name);
    std::shared_ptr<Clip> openLive(const Resource& resource, std::string name);
    std::shared_ptr<Clip> cache(const ClipFormat& format, PlanarSamples samples);
    std::shared_ptr<Clip> stream(const ClipFormat& format, std::string name,
                                 StreamedClip::DecoderMaker makeDecoder);

    [[nodiscard]] std::size_t bytesInCache();

    /// In frames.
    [[nodiscard]] std::int64_t roomInCache(const ClipFormat& format);
    [[nodiscard]] std::vector<Stream> streams();
    void runWorker(const std::stop_token& stop);

    MediaSettings settings_;
    UrlResolver& resolver_;
    LiveInputs inputs_;
    std::map<std::pair<std::string, MediaKind>, std::weak_ptr<Clip>> clips_; ///< By file.
    std::map<std::tuple<std::string, std::string, MediaKind>, std::weak_ptr<Clip>>
        clipsByUrl_; ///< With its referrer.
    std::vector<std::pair<std::weak_ptr<Clip>, std::size_t>> cachedBytes_;
    std::vector<std::weak_ptr<LiveStream>> liveStreams_;

    std::mutex mutex_;
    std::vector<Stream> streams_;
    std::atomic<std::uint64_t> idleRounds_ = 0;
    std::jthread worker_;
};

} // namespace scenesound::core
