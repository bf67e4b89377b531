#pragma once

#include "services/conference/conference_room.h"
#include "services/conference/user_agent.h"
#include "services/live_session.h"
#include "services/media_root.h"

namespace scenesound::core {

struct ConferenceSettings {
    AgentSettings agent;

    /// What the callers hear: "microphone", "microphone:NAME" or a file. Empty for silence.
    std::string talk;

    /// If there is one, files are named from this directory and must lie within it.
    std::optional<MediaRoot> mediaRoot;

    bool controlsLevels = true;
    std::filesystem::path recording;

    /// Takes news for the user. It may hold any text from the network.
    std::function<void(const std::string&)> report = [](const std::string&) {};
};

/// A user agent, a room for its callers, and the session in which they are heard. For the scene
/// thread.
class Conference {
public:
    /// It listens from now on. The scene may be empty. Throws an Error.
    Conference(ConferenceSettings settings, const std::filesystem::path& scene,
               EngineSettings engine, const DeviceSettings& device, Diagnostics& diagnostics);
    Conference(const Conference&) = delete;
    Conference& operator=(const Conference&) = delete;
    ~Conference() = default;

    [[nodiscard]] const std::string& uri() const { return agent_.uri(); }
    [[nodiscard]] ConferenceRoom& room() { return room_; }
    [[nodiscard]] double time() { return session_.engine().time(); }

    // These three throw an Error if they cannot even begin.

    void call(std::string_view address);

    /// A file, or with the network allowed a stream's url.
    void playMusic(const std::string& source);

    /// On a talker, on music, or on a call that is still ringing.
    void hangUp(std::string_view who);

    void setMuted(bool isMuted) { agent_.setMuted(isMuted); }

    /// A line for each talker.
    [[nodiscard]] std::vector<std::string> describe();

    /// As LiveSession does. Throws an Error if the agent or the device fails.
    void run(const std::function<bool()>& goesOn);

private:
    struct Line {
        std::optional<SipAddress> callee; ///< For a call that was placed here.
        std::string name;                 ///< Empty until it has joined.
        CallQuality quality;
    };

    EngineSettings withMeters(EngineSettings engine);
    [[nodiscard]] AgentSound soundForAgent();
    [[nodiscard]] std::shared_ptr<Clip> load(const std::string& source);
    [[nodiscard]] std::string describe(const CallQuality& quality);
    void reportPlaces(const std::string& event);

    void follow(const CallJoined& news);
    void follow(const CallEnded& news);
    void follow(const CallQuality& news);
    void follow(const AgentNotice& news) const;
    [[noreturn]] static void follow(const AgentFailure& news);

    ConferenceSettings settings_;
    LevelControl levels_;
    LiveSession session_;
    ConferenceRoom room_;
    UserAgent agent_;
    std::map<CallId, Line> lines_;
};

} // namespace scenesound::core
