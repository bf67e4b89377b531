#include "renderer/layout/output_layout.h"

#include "renderer/spatial/harmonics.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound::core {
namespace {

std::vector<std::pair<std::string, OutputLayout>> namedLayouts()
{
    using enum Speaker;
    const auto usual = [](const ChannelLayout& layout) {
        return SpeakerOutput{usualArray(layout)};
    };
    return {
        {"stereo", StereoOutput()},
        {"mono", MonoOutput()},
        {"quad", usual({FrontLeft, FrontRight, BackLeft, BackRight})},
        {"5.1", usual({FrontLeft, FrontRight, FrontCenter, LowFrequency, BackLeft, BackRight})},
        {"5.1-side",
         usual({FrontLeft, FrontRight, FrontCenter, LowFrequency, SideLeft, SideRight})},
        {"7.1", usual({FrontLeft, FrontRight, FrontCenter, LowFrequency, BackLeft, BackRight,
                       SideLeft, SideRight})},
        {"7.1.4",
         usual({FrontLeft, FrontRight, FrontCenter, LowFrequency, BackLeft, BackRight, SideLeft,
                SideRight, TopFrontLeft, TopFrontRight, TopBackLeft, TopBackRight})},
        {"cube", SpeakerOutput{cubeArray()}},
        {"ambix1", AmbixOutput{1}},
        {"ambix2", AmbixOutput{2}},
        {"ambix3", AmbixOutput{3}},
        {"ambix4", AmbixOutput{4}},
        {"ambix5", AmbixOutput{5}},
        {"binaural", BinauralOutput()},
        {"binaural-lite", BinauralLiteOutput()},
    };
}

OutputChannels unusedChannels(std::size_t count)
{
    return {ChannelLayout(count, Speaker::Unknown), std::vector<std::string>(count),
            std::vector<std::string>(count)};
}

OutputChannels channelsOfArray(const SpeakerArray& speakers)
{
    OutputChannels channels =
        unusedChannels(std::ranges::max_element(speakers, {}, &Loudspeaker::channel)->channel + 1);
    for (const Loudspeaker& speaker : speakers) {
        channels.purposes[speaker.channel] = speaker.purpose;
        channels.names[speaker.channel] = speaker.name;
        channels.ports[speaker.channel] = speaker.port;
    }
    return channels;
}

} // namespace

std::vector<std::string> layoutNames()
{
    std::vector<std::string> names;
    for (const auto& [name, layout] : namedLayouts()) {
        names.push_back(name);
    }
    return names;
}

std::optional<OutputLayout> layoutNamed(std::string_view name)
{
    std::string wanted = lowerCase(name);
    if (isOneOf(wanted, {"5.1-back", "5.1(back)"})) {
        wanted = "5.1";
    } else if (wanted == "5.1(side)") {
        wanted = "5.1-side";
    }

    for (const auto& [known, layout] : namedLayouts()) {
        if (known == wanted) {
            return layout;
        }
    }
    return std::nullopt;
}

OutputChannels channelsOf(const OutputLayout& layout)
{
    if (const auto* array = std::get_if<SpeakerOutput>(&layout)) {
        return channelsOfArray(array->speakers);
    }
    if (const auto* ambix = std::get_if<AmbixOutput>(&layout)) {
        OutputChannels channels = unusedChannels(harmonicCount(ambix->order));
        for (std::size_t index = 0; index < channels.size(); ++index) {
            channels.names[index] = "ACN " + std::to_string(index);
        }
        channels.isAmbisonic = true;
        return channels;
    }
    if (std::holds_alternative<MonoOutput>(layout)) {
        return {{Speaker::FrontCenter}, {"mono"}, {""}};
    }
    return {{Speaker::FrontLeft, Speaker::FrontRight}, {"left", "right"}, {"", ""}};
}

} // namespace scenesound::core
