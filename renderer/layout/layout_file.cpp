#include "renderer/layout/layout_file.h"

#include "scenegraph/diagnostics.h"
#include "scenegraph/parsers/text_encoding.h"
#include "scenegraph/text.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <fstream>
#include <numbers>
#include <set>

namespace scenesound::core {
namespace {

using Json = nlohmann::json;

constexpr int layoutFileVersion = 1;
constexpr std::size_t largestLayoutFile = std::size_t{1} << 20;

// In metres.
constexpr double nearestSpeaker = 0.01;
constexpr double farthestSpeaker = 100;

/// In degrees. Loudspeakers that are closer together stand in the same direction.
constexpr double leastSeparation = 0.1;

std::string readLayoutText(const std::filesystem::path& file)
{
    std::ifstream stream(file, std::ios::binary);
    std::string text(largestLayoutFile + 1, '\0');
    stream.read(text.data(), std::ssize(text));
    if (!stream.is_open() || stream.bad()) {
        throw Error(std::string("the layout cannot be read: ") + std::strerror(errno));
    }

    text.resize(static_cast<std::size_t>(stream.gcount()));
    if (text.size() > largestLayoutFile) {
        throw Error("at over 1 MiB this is too large to be a layout");
    }
    return toUtf8(std::move(text));
}

/// Comments are allowed. A key that comes twice is not, since one of its values would be lost.
Json parseLayoutText(const std::string& text)
{
    std::vector<std::set<std::string>> openObjects;
    std::size_t speakers = 0;
    const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
        constexpr int mostDepth = 16;
        if (depth > mostDepth) {
            throw Error("this is nested too deeply to be a layout");
        }
        if (event == Json::parse_event_t::object_start) {
            openObjects.emplace_back();
            speakers += depth > 0 ? 1 : 0;
        } else if (event == Json::parse_event_t::object_end) {
            openObjects.pop_back();
        } else if (event == Json::parse_event_t::key && !openObjects.back().insert(parsed).second) {
            const std::string owner = depth > 1 ? "speaker " + std::to_string(speakers) + ": " : "";
            throw Error(owner + inQuotes(parsed.get<std::string>()) + " is given twice");
        }
        return true;
    };

    try {
        return Json::parse(text, watch, true, true);
    } catch (const Json::exception& error) {
        const std::string_view cause = error.what(); // It starts with a code in brackets.
        throw Error("the layout is not JSON: " + std::string(cause.substr(cause.find(' ') + 1)));
    }
}

void checkKeys(const Json& object, std::initializer_list<std::string_view> known)
{
    for (const auto& entry : object.items()) {
        if (!isOneOf(entry.key(), known)) {
            std::string list;
            for (const std::string_view key : known) {
                appendToList(list, key);
            }
            throw Error("the key " + inQuotes(entry.key()) + " is not one of " + list);
        }
    }
}

[[noreturn]] void refuse(const Json& object, const char* key, const std::string& wanted)
{
    throw Error(inQuotes(key) + " must be " + wanted + ", and not " + inQuotes(object[key].dump()));
}

std::optional<double> numberIn(const Json& object, const char* key, double least, double most)
{
    if (!object.contains(key)) {
        return std::nullopt;
    }
    const Json& value = object[key];
    if (!value.is_number() || value.get<double>() < least || value.get<double>() > most) {
        refuse(object, key, "a number from " + toText(least) + " to " + toText(most));
    }
    return value.get<double>();
}

std::string textIn(const Json& object, const char* key)
{
    if (object.contains(key) && !object[key].is_string()) {
        refuse(object, key, "text");
    }
    return object.value(key, "");
}

Eigen::Vector3d vectorIn(const Json& object, const char* key)
{
    const Json& value = object[key];
    if (!value.is_array() || value.size() != 3 || !std::ranges::all_of(value, &Json::is_number)) {
        refuse(object, key, "three numbers, [x, y, z]");
    }
    Eigen::Vector3d vector(value[0].get<double>(), value[1].get<double>(), value[2].get<double>());
    if (!std::isnormal(vector.squaredNorm())) {
        refuse(object, key, "somewhere away from the listener, who is at [0, 0, 0]");
    }
    return vector;
}

void readPlace(const Json& entry, Loudspeaker& speaker)
{
    const bool hasAngles = entry.contains("azimuth") || entry.contains("elevation");
    const std::size_t ways =
        entry.count("position") + entry.count("direction") + (hasAngles ? 1 : 0);
    if (ways > 1 || (ways == 0 && !speaker.isSubwoofer())) {
        throw Error(
            "it needs just one of 'azimuth' (with 'elevation'), 'direction' and 'position'");
    }
    speaker.distance = numberIn(entry, "distance", nearestSpeaker, farthestSpeaker);

    if (entry.contains("position")) {
        if (speaker.distance) {
            throw Error("its 'position' gives its distance, so it cannot have a 'distance' too");
        }
        const Eigen::Vector3d position = vectorIn(entry, "position");
        if (position.norm() < nearestSpeaker || position.norm() > farthestSpeaker) {
            refuse(entry, "position", "from 0.01 to 100 metres away");
        }
        speaker.direction = position.normalized();
        speaker.distance = position.norm();
    } else if (entry.contains("direction")) {
        speaker.direction = vectorIn(entry, "direction").normalized();
    } else {
        speaker.direction = directionOf(numberIn(entry, "azimuth", -360, 360).value_or(0),
                                        numberIn(entry, "elevation", -90, 90).value_or(0));
    }
}

Loudspeaker readSpeaker(const Json& entry, std::size_t index)
{
    if (!entry.is_object()) {
        throw Error(R"(it must be an object, such as {"azimuth": 30})");
    }
    checkKeys(entry, {"name", "azimuth", "elevation", "direction", "position", "distance", "trim",
                      "channel", "lfe", "port", "comment"});
    if (entry.contains("lfe") && !entry["lfe"].is_boolean()) {
        refuse(entry, "lfe", "true or false");
    }

    Loudspeaker speaker;
    speaker.name = textIn(entry, "name");
    if (speaker.name.empty()) {
        speaker.name = "speaker " + std::to_string(index + 1);
    }
    speaker.port = textIn(entry, "port");
    speaker.purpose = entry.value("lfe", false) ? Speaker::LowFrequency : Speaker::Unknown;
    speaker.trim = numberIn(entry, "trim", -120, 24).value_or(0);
    readPlace(entry, speaker);

    const double channel =
        numberIn(entry, "channel", 1, mostOutputChannels).value_or(static_cast<double>(index + 1));
    if (channel != std::floor(channel)) {
        refuse(entry, "channel", "a whole number");
    }
    speaker.channel = static_cast<std::size_t>(channel) - 1;
    return speaker;
}

std::string labelOf(const Json& entries, std::size_t index)
{
    const Json& entry = entries[index];
    const bool hasName = entry.contains("name") && entry["name"].is_string();
    return "speaker " + std::to_string(index + 1) +
           (hasName ? " (" + inQuotes(entry["name"].get<std::string>()) + ")" : "");
}

/// `otherLabel` names `other` in a message.
void checkPair(const Loudspeaker& speaker, const Loudspeaker& other, const std::string& otherLabel)
{
    if (speaker.channel == other.channel) {
        throw Error("its channel, " + std::to_string(speaker.channel + 1) + ", is that of " +
                    otherLabel);
    }
    if (speaker.isSubwoofer() || other.isSubwoofer()) {
        return;
    }
    if ((speaker.direction - other.direction).norm() < leastSeparation * std::numbers::pi / 180) {
        throw Error("it stands in the same direction as " + otherLabel);
    }
}

const Json& speakerEntries(const Json& layout)
{
    if (!layout.is_object() || !layout.contains("speakers") || !layout["speakers"].is_array()) {
        throw Error(R"(a layout must look like {"speakers": [{"azimuth": 30}, {"azimuth": -30}]})");
    }
    if (layout.contains("version") && layout["version"] != layoutFileVersion) {
        refuse(layout, "version", "1, the one that this release of scenesound reads");
    }
    checkKeys(layout, {"version", "name", "comment", "speakers"});
    return layout["speakers"];
}

SpeakerArray readSpeakers(const Json& entries)
{
    SpeakerArray speakers;
    for (std::size_t index = 0; index < entries.size(); ++index) {
        try {
            if (index == mostOutputChannels) {
                throw Error("a layout has at most " + std::to_string(mostOutputChannels));
            }
            speakers.push_back(readSpeaker(entries[index], index));
            for (std::size_t other = 0; other < index; ++other) {
                checkPair(speakers[index], speakers[other], labelOf(entries, other));
            }
        } catch (const Error& error) {
            throw Error(labelOf(entries, index) + ": " + error.what());
        }
    }

    if (std::ranges::all_of(speakers, &Loudspeaker::isSubwoofer)) {
        throw Error("the layout needs at least one speaker that is not for LFE");
    }
    return speakers;
}

} // namespace

SpeakerArray readLayoutFile(const std::filesystem::path& file)
{
    try {
        const Json layout = parseLayoutText(readLayoutText(file));
        return readSpeakers(speakerEntries(layout));
    } catch (const Error& error) {
        throw Error({file.native()}, error.what());
    }
}

} // namespace scenesound::core
