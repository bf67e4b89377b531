#include "services/conference/conference.h"

#include "renderer/media/microphone.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound::core {

Conference::Conference(ConferenceSettings settings, const std::filesystem::path& scene,
                       EngineSettings engine, const DeviceSettings& device,
                       Diagnostics& diagnostics)
    : settings_(std::move(settings)),
      session_(scene, withMeters(std::move(engine)), device, settings_.recording, diagnostics),
      room_(session_.engine().world(), levels_), agent_(settings_.agent, soundForAgent())
{
    session_.engine().beforeStep = [this](double time) { room_.prepareStep(time); };
}

EngineSettings Conference::withMeters(EngineSettings engine)
{
    if (settings_.controlsLevels) {
        engine.mix.stages.push_back(levels_.meters());
    }
    return engine;
}

AgentSound Conference::soundForAgent()
{
    constexpr std::string_view microphone = "microphone:";

    HostedEngine& engine = session_.engine();
    AgentSound sound{static_cast<int>(engine.mixer().format().rate), engine.world().media().clock(),
                     nullptr};

    const std::string& talk = settings_.talk;
    if ((talk + ":").starts_with(microphone)) {
        sound.returned = openCaptureDevice(talk.substr(std::min(microphone.size(), talk.size())),
                                           Pacing::RealTime);
    } else if (!talk.empty()) {
        sound.returned = load(talk);
        if (sound.returned->isLive()) {
            throw ArgumentError("--talk takes a file or the microphone, and no live stream");
        }
    }
    return sound;
}

std::shared_ptr<Clip> Conference::load(const std::string& source)
{
    MediaLibrary& media = session_.engine().world().media();
    const std::optional<MediaRoot>& root = settings_.mediaRoot;
    try {
        if (source.find("://") == std::string::npos || isOneOf(schemeOf(source), {"", "file"})) {
            const std::string file(pathOfFileUrl(source));
            return media.loadFile(root ? root->locate(file) : std::filesystem::path(file));
        }
        return std::static_pointer_cast<Clip>(
            media.load(source, root ? (root->path() / "").string() : "", MediaKind::Audio));
    } catch (const std::runtime_error& error) {
        throw Error("cannot play " + inQuotes(source) + ": " + error.what());
    }
}

void Conference::call(std::string_view address)
{
    const std::optional<SipAccount>& account = settings_.agent.account;
    const SipAddress callee =
        SipAddress::parse(address, account ? std::optional(account->address) : std::nullopt);
    lines_[agent_.call(callee)].callee = callee;
    settings_.report("calling " + callee.uri());
}

void Conference::playMusic(const std::string& source)
{
    reportPlaces(room_.join("music", "", load(source)) + " plays " + source);
}

void Conference::hangUp(std::string_view who)
{
    const std::optional<std::string> name = room_.find(who);
    const auto line = std::ranges::find_if(lines_, [&](const auto& entry) {
        const std::optional<SipAddress>& callee = entry.second.callee;
        return name
                   ? entry.second.name == *name
                   : callee && isOneOf(who, {callee->user, callee->uri(), callee->uri().substr(4)});
    });

    if (line != lines_.end()) {
        agent_.hangUp(line->first);
    } else if (name) {
        room_.leave(*name);
        reportPlaces(*name + " has stopped");
    } else {
        throw ArgumentError("nobody here is named " + inQuotes(who));
    }
}

std::vector<std::string> Conference::describe()
{
    std::vector<std::string> texts;
    for (const std::string& name : room_.names()) {
        std::string& text = texts.emplace_back(name + ": " + room_.describePlace(name));
        for (const auto& entry : lines_) {
            if (entry.second.name == name) {
                text += "; " + describe(entry.second.quality);
            }
        }
    }
    for (const auto& entry : lines_) {
        if (const Line& line = entry.second; line.name.empty() && line.callee) {
            texts.push_back(line.callee->uri() + ": calling");
        }
    }
    return texts;
}

std::string Conference::describe(const CallQuality& quality)
{
    if (quality.counts.played == 0) {
        return quality.codec + ", no sound received";
    }

    // Live sound is written straight to the mixer, so the scene's lead does not count.
    HostedEngine& engine = session_.engine();
    const double lead = engine.backEnd().time() - engine.world().media().clock()->now();
    const OutputDelay output = engine.outputDelay();
    const double delay =
        quality.delay + output.ownQueue - std::max(lead, 0.0) + output.sourceQueue + output.device;
    return quality.codec + (quality.isOnHold ? ", on hold, " : ", ") + "delay " +
           std::to_string(std::lround(delay * 1000)) + " ms, " +
           std::to_string(quality.counts.missed) + " of " +
           std::to_string(quality.counts.played + quality.counts.missed) + " packets lost or late";
}

void Conference::run(const std::function<bool()>& goesOn)
{
    session_.run([&] {
        for (const CallNews& news : agent_.takeNews()) {
            std::visit([this](const auto& item) { this->follow(item); }, news);
        }
        return goesOn();
    });
}

void Conference::reportPlaces(const std::string& event)
{
    settings_.report(event);

    std::string places;
    for (const std::string& name : room_.names()) {
        appendToList(places, name + " " + room_.describePlace(name), "; ");
    }
    if (!places.empty()) {
        settings_.report("places: " + places);
    }
}

void Conference::follow(const CallJoined& news)
{
    Line& line = lines_[news.call];
    line.name = room_.join(news.user, news.host, news.clip, news.priority);
    line.quality.codec = news.codec;
    reportPlaces(line.name + " has joined from " + inQuotes(news.host) + " with " + news.codec);
}

void Conference::follow(const CallEnded& news)
{
    const auto entry = lines_.extract(news.call);
    if (entry.empty()) {
        return;
    }

    const Line& line = entry.mapped();
    if (!line.name.empty()) {
        room_.leave(line.name);
        reportPlaces(line.name + " has left: " + news.cause + " (" + describe(line.quality) + ")");
    } else if (line.callee) {
        settings_.report("the call to " + line.callee->uri() + " has ended: " + news.cause);
    }
}

void Conference::follow(const CallQuality& news)
{
    Line& line = lines_[news.call];
    if (news.isOnHold != line.quality.isOnHold) {
        settings_.report(line.name + (news.isOnHold ? " is on hold" : " is back"));
    }
    line.quality = news;
}

void Conference::follow(const AgentNotice& news) const
{
    settings_.report(news.text);
}

void Conference::follow(const AgentFailure& news)
{
    throw Error(news.text);
}

} // namespace scenesound::core
