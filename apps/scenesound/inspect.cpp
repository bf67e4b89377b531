#include "apps/scenesound/commands.h"
#include "apps/scenesound/console.h"
#include "renderer/engine/graph_drawing.h"
#include "renderer/engine/obstruction.h"
#include "renderer/engine/sound_report.h"
#include "renderer/engine/trigger_report.h"

#include <nlohmann/json.hpp>

#include <array>
#include <cmath>
#include <iostream>

namespace scenesound::core::app {
namespace {

using Json = nlohmann::ordered_json;

struct InspectedSound : SoundReport {
    std::optional<Obstruction> obstruction; ///< Only with occlusion.
};

/// Whether a sound may still be heard when nothing comes through the shapes or round them.
bool hasEchoes(const Propagation& propagation)
{
    return propagation.hasReflections || propagation.hasReverberation;
}

std::vector<InspectedSound> inspectSounds(const World& world, const Propagation& propagation)
{
    ObstructionFinder obstructions(world.tree(), propagation);
    std::vector<InspectedSound> sounds;
    for (SoundReport& report : reportSounds(world, propagation)) {
        const SoundSource& source = *world.tree().sources()[sounds.size()];
        InspectedSound& sound = sounds.emplace_back(InspectedSound{std::move(report), {}});
        if (!propagation.hasOcclusion) {
            continue;
        }

        sound.obstruction = obstructions.of(source);
        if (sound.obstruction->leavesNothing() && !hasEchoes(propagation)) {
            sound.reason.append(sound.reason.empty() ? "" : "; ")
                .append(obstructions.reasonForSilence());
        }
    }
    return sounds;
}

/// Without the dust that rotations leave, and without a sign on 0.
double tidy(double number, double resolution)
{
    return std::round(number / resolution) / std::round(1 / resolution) + 0.0;
}

Json toJson(const Vector3& vector)
{
    constexpr double resolution = 1e-9;
    return {tidy(vector.x(), resolution), tidy(vector.y(), resolution),
            tidy(vector.z(), resolution)};
}

Json toJson(const Obstruction& obstruction)
{
    const Bands total = obstruction.total();
    return {{"blocked", obstruction.isBlocked},
            {"gain", midBand(total)},
            {"through", midBand(obstruction.through)},
            {"bent", midBand(obstruction.bent)},
            {"bands", std::vector<float>(total.begin(), total.end())}};
}

Json toJson(const InspectedSound& sound)
{
    Json splits = Json::array();
    for (const SplitReport& split : sound.splits) {
        splits.push_back({{"channel", split.channel},
                          {"position", toJson(split.position)},
                          {"velocity", toJson(split.velocity)},
                          {"distance", split.distance},
                          {"gain", split.gain},
                          {"scale", split.scale},
                          {"delay", split.delay}});
    }
    Json entry{{"name", sound.name},
               {"type", sound.type},
               {"owner", sound.owner},
               {"file", sound.location.file},
               {"line", sound.location.line},
               {"url", sound.url},
               {"position", toJson(sound.position)},
               {"velocity", toJson(sound.velocity)},
               {"distance", sound.distance},
               {"gain", sound.gain},
               {"sourceGain", sound.sourceGain},
               {"delay", sound.delay},
               {"doppler", sound.dopplerFactor},
               {"active", sound.isActive},
               {"audible", sound.reason.empty()},
               {"reason", sound.reason},
               {"strategy", sound.strategy},
               {"splits", splits}};
    if (sound.obstruction) {
        entry["occlusion"] = toJson(*sound.obstruction);
    }
    return entry;
}

Json toJson(const std::vector<TriggerReport>& triggers, const char* state)
{
    Json list = Json::array();
    for (const TriggerReport& trigger : triggers) {
        list.push_back({{"name", trigger.name},
                        {"reference", trigger.reference},
                        {"description", trigger.description},
                        {"file", trigger.location.file},
                        {"line", trigger.location.line},
                        {"position", toJson(trigger.pose.translation())},
                        {state, trigger.isOn}});
    }
    return list;
}

void printJson(double time, const World& world, const std::vector<InspectedSound>& reports)
{
    const Listener& listener = world.tree().listener();
    Json document{{"time", time},
                  {"listener",
                   {{"position", toJson(listener.position())},
                    {"velocity", toJson(listener.motion().velocity())},
                    {"forward", toJson(-listener.pose().linear().col(2))},
                    {"up", toJson(listener.pose().linear().col(1))}}},
                  {"sounds", Json::array()},
                  {"viewpoints", toJson(reportViewpoints(world.scene()), "bound")},
                  {"touchSensors", toJson(reportTouchSensors(world.scene()), "enabled")},
                  {"warnings", Json::array()}};

    for (const InspectedSound& report : reports) {
        document["sounds"].push_back(toJson(report));
    }
    for (const Message& warning : world.scene().diagnostics().warnings()) {
        document["warnings"].push_back(warning.format("warning"));
    }
    std::cout << document.dump(2, ' ', true, Json::error_handler_t::replace) << '\n';
}

std::string describe(const Vector3& vector)
{
    constexpr double resolution = 1e-4;
    return "(" + toText(tidy(vector.x(), resolution)) + ", " +
           toText(tidy(vector.y(), resolution)) + ", " + toText(tidy(vector.z(), resolution)) + ")";
}

std::string describeMotion(const Vector3& position, const Vector3& velocity)
{
    return describe(position) +
           (velocity.norm() > 1e-4 ? ", moving at " + describe(velocity) + " m/s" : "");
}

std::string describeGain(double gain)
{
    return toText(gain) +
           (gain > 0 ? " (" + toText(tidy(20 * std::log10(gain), 0.1)) + " dB)" : "");
}

void printRow(std::string label, const std::string& text)
{
    constexpr std::size_t labelWidth = 12;
    label.resize(labelWidth, ' ');
    std::cout << "  " << label << printable(text) << '\n';
}

/// The file is only named where it is not the main one.
std::string describe(SourceLocation location, const Scene& scene)
{
    const bool isInMain = location.file == scene.file();
    return "line " + std::to_string(location.line) +
           (isInMain ? "" : " of " + printable(location.file));
}

void printTriggers(std::string_view heading, const std::vector<TriggerReport>& triggers,
                   const std::array<std::string_view, 2>& offAndOn, const Scene& scene)
{
    constexpr std::size_t widest = 30;
    std::size_t width = 0;
    for (const TriggerReport& trigger : triggers) {
        width = std::max(width, std::min(trigger.reference.size(), widest));
    }

    if (!triggers.empty()) {
        std::cout << '\n' << heading << '\n';
    }
    for (const TriggerReport& trigger : triggers) {
        std::string reference = trigger.reference;
        reference.resize(std::max(reference.size(), width) + 2, ' ');
        std::cout << "  " << printable(reference)
                  << printable(trigger.description.empty() ? ""
                                                           : inQuotes(trigger.description) + " ")
                  << "at " << describe(trigger.pose.translation()) << ", "
                  << describe(trigger.location, scene) << offAndOn.at(trigger.isOn ? 1 : 0) << '\n';
    }
}

void printObstruction(const Obstruction& obstruction, const Propagation& propagation)
{
    constexpr float faintShare = 0.0316F; // -30 dB.
    if (!obstruction.isBlocked) {
        printRow("occlusion", "none");
        return;
    }

    const auto describePart = [](const Bands& part) {
        const double gain = midBand(part);
        return gain > 0 ? toText(tidy(20 * std::log10(gain), 0.1)) + " dB" : "nothing";
    };
    printRow("occlusion", "leaves " + describePart(obstruction.total()) + ": " +
                              describePart(obstruction.through) + " through the shapes, " +
                              describePart(obstruction.bent) + " round them");

    const bool isSilent = obstruction.leavesNothing() && !hasEchoes(propagation);
    if (midBand(obstruction.total()) < faintShare && !isSilent) {
        printRow("", std::string("they all but silence it")
                         .append(hasEchoes(propagation) ? ", echoes and reverberation aside" : ""));
    }
}

void printSound(const InspectedSound& sound, const Scene& scene, const Propagation& propagation)
{
    std::cout << '\n'
              << sound.type << ' '
              << printable(sound.name.empty() ? "" : inQuotes(sound.name) + " ")
              << printable(sound.owner.empty() ? "" : "of " + inQuotes(sound.owner) + " ") << "("
              << describe(sound.location, scene)
              << "): " << (sound.reason.empty() ? "audible" : "silent") << '\n';
    if (!sound.reason.empty()) {
        printRow("reason", sound.reason);
    }
    if (!sound.url.empty()) {
        printRow("url", sound.url);
    }
    printRow("position", describeMotion(sound.position, sound.velocity));
    printRow("distance", toText(sound.distance) + " m, delay " + toText(sound.delay) + " s");
    printRow("gain",
             describeGain(sound.gain) +
                 (sound.sourceGain != 1 ? ", times a further " + toText(sound.sourceGain) : ""));
    if (sound.obstruction) {
        printObstruction(*sound.obstruction, propagation);
    }
    if (std::abs(sound.dopplerFactor - 1) > 1e-4) {
        printRow("Doppler", toText(sound.dopplerFactor));
    }

    if (sound.splits.size() > 1 || sound.splits.front().position != sound.position) {
        printRow("split", sound.strategy);
        for (const SplitReport& split : sound.splits) {
            printRow("channel " + std::to_string(split.channel),
                     describeMotion(split.position, split.velocity) + ", gain " +
                         describeGain(split.gain));
        }
    }
}

void printText(double time, const World& world, const std::vector<InspectedSound>& reports,
               const Propagation& propagation)
{
    const Listener& listener = world.tree().listener();
    std::cout << "At " << toText(time) << " s the listener faces "
              << describe(-listener.pose().linear().col(2)) << " from "
              << describeMotion(listener.position(), listener.motion().velocity()) << ".\n";
    if (reports.empty()) {
        std::cout << "The scene shows no Sound node.\n";
    }
    for (const InspectedSound& report : reports) {
        printSound(report, world.scene(), propagation);
    }
    printTriggers("Viewpoints (--viewpoint NAME):", reportViewpoints(world.scene()),
                  {"", ", bound"}, world.scene());
    printTriggers("TouchSensors (--touch S:NAME):", reportTouchSensors(world.scene()),
                  {", disabled", ""}, world.scene());
}

} // namespace

void advanceWithProgress(World& world, double time, const BlockFormat& format)
{
    Progress progress;
    const auto steps = std::llround(std::ceil(time / format.duration()));
    for (long long step = 1; step <= steps; ++step) {
        const double elapsed = time * (static_cast<double>(step) / static_cast<double>(steps));
        world.advanceTo(elapsed);
        progress.show(elapsed, time);
    }
}

void run(const InspectCommand& command)
{
    const EngineSettings& settings = command.scene.engine;

    Warnings warnings(command.scene.isStrict);
    World world(command.scene.file, settings.world, warnings.diagnostics(), nullptr);
    warnings.finishLoading();

    advanceWithProgress(world, command.time, settings.mix.format);

    const Propagation& propagation = settings.mix.propagation;
    if (command.wantsGraph) {
        std::cout << drawFlowGraph(world.tree(), settings.mix, command.scene.layoutName);
    } else if (command.wantsJson) {
        printJson(command.time, world, inspectSounds(world, propagation));
    } else {
        printText(command.time, world, inspectSounds(world, propagation), propagation);
    }
    if (!std::cout.flush()) {
        throw Error("cannot write to standard output");
    }
}

} // namespace scenesound::core::app
