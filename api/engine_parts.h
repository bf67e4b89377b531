#pragma once

#include "api/scene_link.h"
#include "renderer/hosting/hosted_engine.h"

namespace scenesound::detail {

/// What an Engine is made of, and what the C functions work on. It lets the host's callbacks run
/// only between steps, where they can do no harm.
class EngineParts {
public:
    /// Without a file the world is empty.
    EngineParts(const std::optional<std::filesystem::path>& file, const Settings& settings);

    /// For the command, whose options go beyond the public settings. Of those only the output, the
    /// device and the callbacks count, and the layout's name. The others must have a tracker.
    EngineParts(const std::optional<std::filesystem::path>& file, const Settings& settings,
                const core::EngineSettings& coreSettings);

    EngineParts(const EngineParts&) = delete;
    EngineParts& operator=(const EngineParts&) = delete;
    ~EngineParts();

    static Engine assemble(std::unique_ptr<EngineParts> parts) { return Engine(std::move(parts)); }

    [[nodiscard]] core::HostedEngine& hosted() { return *hosted_; }
    [[nodiscard]] SceneLink& link() { return *link_; }
    [[nodiscard]] core::HeadTracker& tracker() { return *tracker_; }

    // As Engine has them.

    void load(const std::filesystem::path& file);
    void advanceTo(double time);
    void play(std::optional<double> duration);
    void render(std::span<float> interleaved);
    void renderToFile(const std::filesystem::path& file, std::optional<double> duration);
    void touch(std::string_view sensor);
    void attach(std::shared_ptr<Renderer> renderer);
    void detach(const Renderer& renderer);
    void setLayout(const std::string& name);
    void setPropagation(const Propagation& propagation);
    void setMonitor(Monitor monitor);
    void setHeadPose(const Pose& pose);
    void selectSoundtrack(std::optional<std::size_t> index);

    /// `valueOf` gets the type of the field.
    void send(core::Node& node, std::string_view field,
              const std::function<core::FieldValue(core::FieldType)>& valueOf);

    /// Gives the callbacks what has come up, unless one of them is running.
    void runCallbacks();

    void warn(std::string text) { diagnostics_->warn({}, std::move(text)); }

    /// Throws an Error unless it holds. `call` is for the message.
    void requireOutput(bool isOffline, std::string_view call) const;

private:
    using MessageCallback = std::function<void(const Message&)>;

    [[nodiscard]] std::unique_ptr<core::Diagnostics> makeDiagnostics();
    void linkWorld();
    void requireNoCallback(std::string_view call) const;
    void passOnMessages();
    void passOnPlayedSound();

    MessageCallback onWarning_;
    MessageCallback onPrint_;
    std::deque<std::pair<const MessageCallback*, Message>> messages_;
    Monitor monitor_;

    /// The panner and the HRTFs of the settings come back with their layout's name.
    std::string firstLayoutName_;
    core::OutputLayout firstLayout_;

    std::shared_ptr<core::HeadTracker> tracker_; ///< It stays through every load.
    std::unique_ptr<core::Diagnostics> diagnostics_;
    std::unique_ptr<core::HostedEngine> hosted_;
    std::optional<SceneLink> link_;
    std::optional<core::EndFinder> endFinder_; ///< While a call runs to the end of the sound.
    std::vector<std::shared_ptr<Renderer>> renderers_;
    bool isInCallback_ = false;
};

} // namespace scenesound::detail
