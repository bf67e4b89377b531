#include "renderer/media/live_inputs.h"

#include "renderer/media/microphone.h"
#include "scenegraph/diagnostics.h"

namespace scenesound::core {

LiveInputs::LiveInputs(const InputSettings& settings, Pacing pacing)
    : allowsMicrophone_(settings.allowsMicrophone), pacing_(pacing)
{
    for (const InputStream& stream : settings.streams) {
        connect(stream.identifier, hostStreams_.emplace_back(stream).clip());
    }
}

void LiveInputs::connect(const std::string& identifier, std::shared_ptr<Clip> clip)
{
    streams_[identifier] = std::move(clip);
}

std::shared_ptr<Clip> LiveInputs::stream(std::string_view identifier) const
{
    const auto found = streams_.find(identifier);
    if (found == streams_.end()) {
        throw Error("the stream " + inQuotes(identifier) + " is not connected (--stream-in)");
    }
    return found->second;
}

std::shared_ptr<Clip> LiveInputs::microphone(const std::string& name)
{
    if (!allowsMicrophone_) {
        throw Error("the scene may not use a microphone (--allow-microphone)");
    }
    std::shared_ptr<Clip> clip = microphones_[name].lock();
    if (!clip) {
        clip = openCaptureDevice(name, pacing_);
        microphones_[name] = clip;
    }
    return clip;
}

void LiveInputs::readUpTo(double elapsed)
{
    for (HostStream& stream : hostStreams_) {
        stream.readUpTo(elapsed);
    }
}

} // namespace scenesound::core
