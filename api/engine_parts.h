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
    EngineParts(const EngineParts&) = delete;
    EngineParts& operator=(const EngineParts&) = delete;
    ~EngineParts();

    [[nodiscard]] core::HostedEngine& hosted() { return *hosted_; }
    [[nodiscard]] SceneLink& link() { return *link_; }
    [[nodiscard]] const Propagation& propagation() const { return propagation_; }

    // As Engine has them.

    void advanceTo(double time);
    void play(std::optional<double> duration);
    void render(std::span<float> interleaved);
    void renderToFile(const std::filesystem::path& file, std::optional<double> duration);
    void touch(std::string_view sensor);
    void attach(std::shared_ptr<Renderer> renderer);
    void detach(const Renderer& renderer);

    /// `valueOf` gets the type of the field.
    void send(core::Node& node, std::string_view field,
              const std::function<core::FieldValue(core::FieldType)>& valueOf);

    /// Gives the callbacks what has come up, unless one of them is running.
    void runCallbacks();

    void warn(std::string text) { diagnostics_.warn({}, std::move(text)); }

    /// Throws an Error unless it holds. `call` is for the message.
    void requireOutput(bool isOffline, std::string_view call) const;

private:
    using MessageCallback = std::function<void(const Message&)>;

    void requireNoCallback(std::string_view call) const;
    void passOnMessages();

    MessageCallback onWarning_;
    MessageCallback onPrint_;
    std::deque<std::pair<const MessageCallback*, Message>> messages_;
    Propagation propagation_;
    core::Diagnostics diagnostics_;

    std::optional<core::HostedEngine> hosted_;
    std::optional<SceneLink> link_;
    std::optional<core::EndFinder> endFinder_; ///< While a call runs to the end of the sound.
    std::vector<std::shared_ptr<Renderer>> renderers_;
    bool isInCallback_ = false;
};

} // namespace scenesound::detail
