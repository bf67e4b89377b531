#pragma once

#include <scenesound/scene.h>
#include <scenesound/settings.h>
#include <scenesound/sound_renderer.h>

namespace scenesound {

namespace detail {
class EngineParts;
}

/// In seconds: how long after a moment of the scene's clock its sound is heard, travel time aside.
/// A host that wants its picture in step holds it back by the total. Offline nothing is late, and
/// this is how far `time()` is ahead of the frames that have been rendered.
struct OutputDelay {
    double device = 0;      ///< In the sound device, if the library owns one.
    double sourceQueue = 0; ///< In the queues of OpenAL's sources, with that back end.
    double ownQueue = 0;    ///< In the library's own queues and its limiter.

    [[nodiscard]] double total() const { return device + sourceQueue + ownQueue; }
};

/// One Sound, SpatialSound or destination in one place, as it is now. Sound that is on its way
/// plays no part.
struct SoundStatus {
    Node node;
    std::string name;
    std::string url;
    Vec3 position;
    Vec3 velocity;

    // Of its loudest split.
    double distance = 0;
    double gain = 0;  ///< Intensity times attenuation.
    double delay = 0; ///< In seconds.
    double dopplerFactor = 1;

    /// Why it cannot be heard, or nothing if it can.
    std::string reason;

    std::uint64_t id = 0; ///< No other of this world has had it, or will.
    std::string owner;    ///< The DEF name of the Inline or the instance that it comes from.
    bool isPlaying = false;
    bool isSpatialized = true;

    /// From a sphere of radius 1 to each ellipsoid, with its focus at the origin. The sphere's +Z
    /// becomes the Sound's direction. Every split carries both to its own position. Those of a
    /// SpatialSound lie where its level begins to fall, and where it has fallen by 20 dB.
    Matrix4 innerShape;
    Matrix4 outerShape;

    std::vector<MonoSplit> splits;
    std::vector<Speaker> channels; ///< The clip's.

    bool isPlaced = true; ///< A destination is not: it is heard alike everywhere.
};

/// One way by which a Sound comes to the listener among the scene's shapes.
struct SoundPath {
    enum class Kind : std::uint8_t {
        Straight,  ///< With nothing in the way.
        Through,   ///< Straight, but through shapes.
        Bent,      ///< Round their edges.
        Reflected, ///< An early echo.
    };

    std::uint64_t soundId = 0; ///< As in SoundStatus.
    Kind kind = Kind::Straight;

    /// From where the sound left to the listener. Its turns lie a few centimetres off the shapes.
    std::vector<Vec3> points;

    /// As in SoundStatus, but less what this way takes, as the mean of 500 Hz and 1 kHz.
    double gain = 0;
};

/// Gets sound as the device has been given it.
using Monitor = std::function<void(std::span<const float> interleaved, std::size_t channels)>;

/// A world and its sound. Engines share nothing, so there can be any number, on any threads.
///
/// An engine is for one thread at a time, called the scene thread; only `pull` and `setHeadPose`
/// are for others. What fails throws an Error.
class SCENESOUND_API Engine {
public:
    /// Loads a VRML97 or X3D file and runs its time 0. No sound comes until the first step. An
    /// empty path gives an empty world, for soundtracks alone.
    explicit Engine(const std::filesystem::path& file, const Settings& settings = {})
        : Engine(file, settings, sizeof(Settings))
    {
    }

    /// What has been moved from can only be assigned to or destroyed.
    Engine(Engine&& other) noexcept;
    Engine& operator=(Engine&& other) noexcept;

    /// Fades a device out, and detaches all renderers. No `pull` may be under way.
    ~Engine();

    /// Puts another world in the place of this one, with the clock back at 0. The output, the
    /// renderers and the settings stay, but for `viewpoint`. The old Scene and its Nodes are gone.
    /// If it throws, the old world goes on. No `pull` may be under way.
    void load(const std::filesystem::path& file);

    [[nodiscard]] const Scene& scene() const;
    [[nodiscard]] int rate() const;

    /// The loudspeaker that each of the interleaved channels is meant for.
    [[nodiscard]] std::vector<Speaker> channels() const;

    // The clock. Times are seconds after the load.

    [[nodiscard]] double time() const;

    /// Steps the world to a time of the host's clock, and calls the renderers. The world never goes
    /// back. Live, call it at least ten times a second; the two clocks need not run alike.
    void advanceTo(double time);

    /// Steps the world in real time, for so many seconds or else until the last sound has been
    /// heard, which in a world that loops is never. Not for Output::Offline.
    void play(std::optional<double> duration = {});

    // The listener. A change takes effect at the next step, and counts as motion over that step.

    /// Holds the listener at a pose in world space. Without one it follows the bound Viewpoint.
    void setListener(const std::optional<Pose>& pose);

    /// Where the host's navigation has taken the viewer, relative to the bound Viewpoint.
    void setNavigationOffset(const Pose& offset);

    // The head, which moves on that listener. A turn is heard from the next block that is mixed,
    // and a move from the next step.

    /// For a host with a tracker of its own, on any thread. Not beside a tracker's address.
    void setHeadPose(const Pose& pose);

    /// Takes the present pose for straight ahead, or else the first that comes.
    void recentre();

    [[nodiscard]] TrackerStatus tracker() const;

    /// Cross-fades to the same moment of another of `Settings::soundtracks`, or to none.
    void selectSoundtrack(std::optional<std::size_t> index);

    [[nodiscard]] std::optional<std::size_t> selectedSoundtrack() const;

    // Events happen at `time()`. Nodes are named as for `Scene::find`.

    void send(std::string_view node, std::string_view field, const Value& value);
    void send(const Node& node, std::string_view field, const Value& value);

    /// Clicks a TouchSensor, which may be named by its description too.
    void touch(std::string_view sensor);

    /// Short for `scene().find(node).watch(field, callback)`.
    Subscription watch(std::string_view node, std::string_view field,
                       std::function<void(const Value& value, double time)> callback) const;

    // Further renderers. Neither these two nor a step may come from within a callback or a
    // renderer.

    void attach(std::shared_ptr<Renderer> renderer);
    void detach(const Renderer& renderer);

    // The sound: interleaved samples, with full scale at 1.

    /// For Output::Pulled: fills a buffer of any number of frames, from the host's audio thread. It
    /// never allocates, locks or waits. With any other output it gives silence.
    void pull(std::span<float> interleaved) noexcept;

    /// For Output::Offline: gives the next frames. Frame n is the sound at the time n / `rate()`.
    /// For more than `readyFrames()`, it steps the world on by itself, without calling the
    /// renderers.
    void render(std::span<float> interleaved);

    /// For Output::Offline: how many frames the steps so far have made. They lag by a step.
    [[nodiscard]] std::size_t readyFrames() const;

    /// For Output::Offline: renders on into a file, in the format that its extension names. Without
    /// a duration it stops when the last sound has arrived, or after 30 s where something loops.
    void renderToFile(const std::filesystem::path& file, std::optional<double> duration = {});

    // The mix.

    /// A gain from 0 to 100 on all sound, before the limiter.
    void setVolume(double volume);

    /// From the next step on, silences the Sounds of these ids and no others.
    void mute(std::span<const std::uint64_t> ids);

    /// These two are not for Output::Offline, and no `pull` may be under way. A sound that has
    /// ended and is still on its way is lost. If they throw, all stays as it was.
    void setLayout(const std::string& layout);
    void setPropagation(const Propagation& propagation);

    /// For Output::Device: has each step hand over all that has been played since the last, to
    /// meter or record it. An empty function ends that.
    void setMonitor(Monitor monitor);

    // Reports.

    [[nodiscard]] std::vector<SoundStatus> sounds() const;

    /// Of the sounds that are being heard, as they were last traced. There are none unless the
    /// Propagation has occlusion, reflections or reverberation.
    [[nodiscard]] std::vector<SoundPath> paths() const;

    /// The seconds in which sound falls by 60 dB round the listener, for the eight octaves from
    /// 63 Hz to 8 kHz. It is empty without reverberation, and while there are no sounds to trace.
    [[nodiscard]] std::vector<double> reverberationTimes() const;

    /// The scene's Analyser nodes.
    [[nodiscard]] std::vector<Node> analysers() const;

    /// In decibels, of what is being heard or has just been rendered. Entry n of the fftSize / 2 is
    /// for the frequency n `rate()` / fftSize. A call that finds newer sound than the last is
    /// smoothed with that one, by `smoothingTimeConstant`. Until the node's first step it is empty.
    [[nodiscard]] std::vector<float> spectrum(const Node& analyser) const;

    [[nodiscard]] OutputDelay outputDelay() const;

    /// Live: by how many seconds the sound has gained on `time()` in keeping pace with the output,
    /// since the last load or change of the mix. A clip that has played meanwhile is that much
    /// further on than its node. A host that lets its clock run faster while this is above 0, and
    /// slower while it is below, keeps its picture in step with the longest clip.
    [[nodiscard]] double drift() const;

    /// How often silence has had to stand in for live sound that came late.
    [[nodiscard]] std::size_t underruns() const;

private:
    friend class detail::EngineParts;

    explicit Engine(std::unique_ptr<detail::EngineParts> parts);

    /// The size tells a later library which of its settings this program knows.
    Engine(const std::filesystem::path& file, const Settings& settings, std::size_t settingsSize);

    std::unique_ptr<detail::EngineParts> parts_;
};

/// Those that `Settings::device` takes.
SCENESOUND_API std::vector<std::string> deviceNames();

/// Of the library that is running, such as "1.2.0".
SCENESOUND_API std::string_view version() noexcept;

} // namespace scenesound
