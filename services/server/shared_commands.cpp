#include "services/server/shared_commands.h"

#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

// In metres.
constexpr double shortestLawLength = 1e-6;
constexpr double longestLawLength = 1e12;

DistanceLaw readInverseLaw(RemoteArguments& arguments, bool isClamped)
{
    constexpr double loudest = RemoteSource::greatestGain;
    const double reference =
        arguments.numberOr(1, "the reference distance", shortestLawLength, longestLawLength);
    const double rolloff = arguments.numberOr(1, "the rolloff", 0, 1e6);
    DistanceLaw law = DistanceLaw::inverse(reference, rolloff, 0, loudest);
    if (isClamped) {
        law.leastDistance =
            arguments.numberOr(reference, "the least distance", 0, longestLawLength);
        law.greatestDistance =
            arguments.numberOr(longestLawLength, "the greatest distance", law.leastDistance, never);
    } else {
        law.leastGain = arguments.numberOr(0, "the least gain", 0, loudest);
        law.greatestGain = arguments.numberOr(std::max(law.leastGain, 1.0), "the greatest gain",
                                              law.leastGain, loudest);
    }
    return law;
}

DistanceLaw readDistanceLaw(RemoteArguments& arguments)
{
    const std::string kind = lowerCase(arguments.text("the law's name"));
    if (kind == "inverse" || kind == "clamped") {
        return readInverseLaw(arguments, kind == "clamped");
    }
    if (kind == "none") {
        return DistanceLaw::linear(1, 0);
    }
    if (kind != "linear" && kind != "factor") {
        throw Error("there is no law " + inQuotes(kind) +
                    "; there are inverse, clamped, linear, factor and none");
    }

    const double reference = arguments.number("the reference distance", 0, longestLawLength);
    return DistanceLaw::linear(
        reference, kind == "linear"
                       ? 1 / arguments.number("the falloff distance", shortestLawLength, never)
                       : arguments.number("the falloff factor", 0, 1 / shortestLawLength));
}

Cone readCone(RemoteArguments& arguments)
{
    const double inner = arguments.number("the inner angle", 0, 360);
    const double outer = arguments.number("the outer angle", inner, 360);
    return {inner / 180 * std::numbers::pi, outer / 180 * std::numbers::pi,
            arguments.number("the outer gain", 0, 1)};
}

Vector3 readPlace(RemoteArguments& arguments)
{
    return arguments.position();
}

Vector3 readDirection(RemoteArguments& arguments)
{
    const Vector3 direction = arguments.position();
    if (!std::isnormal(direction.squaredNorm())) {
        throw Error("the direction has no length");
    }
    return direction.normalized();
}

Matrix3 readOrientation(RemoteArguments& arguments)
{
    constexpr double most = 1e9;
    const HeadAngles angles{arguments.number("yaw", -most, most),
                            arguments.numberOr(0, "pitch", -most, most),
                            arguments.numberOr(0, "roll", -most, most)};
    return angles.orientation().toRotationMatrix();
}

/// What `read` makes of all the arguments.
template <typename Read>
auto readAll(RemoteArguments& arguments, const Read& read)
{
    auto value = read(arguments);
    arguments.finish();
    return value;
}

template <void (RemoteSource::*Action)()>
void followBareVerb(RemoteSource& source, RemoteArguments arguments)
{
    arguments.finish();
    (source.*Action)();
}

} // namespace

double readRemoteGain(RemoteArguments arguments)
{
    const double gain = arguments.number("the gain", 0, RemoteSource::greatestGain);
    arguments.finish();
    return gain;
}

std::span<const SharedCommand<RemoteSource>> sourceCommands()
{
    static const std::vector<SharedCommand<RemoteSource>> commands{
        {"play", followBareVerb<&RemoteSource::play>},
        {"pause", followBareVerb<&RemoteSource::pause>},
        {"stop", followBareVerb<&RemoteSource::stop>},
        {"loop",
         [](RemoteSource& source, RemoteArguments arguments) {
             const double loops = arguments.number("0 or 1", -never, never);
             arguments.finish();
             source.setLooping(loops != 0);
         }},
        {"gain", [](RemoteSource& source,
                    RemoteArguments arguments) { source.setGain(readRemoteGain(arguments)); }},
        {"position",
         [](RemoteSource& source, RemoteArguments arguments) {
             source.moveTo(readAll(arguments, readPlace));
         }},
        {"direction",
         [](RemoteSource& source, RemoteArguments arguments) {
             source.setDirection(readAll(arguments, readDirection));
         }},
        {"orientation",
         [](RemoteSource& source, RemoteArguments arguments) {
             source.setDirection(-readAll(arguments, readOrientation).col(2));
         }},
        {"cone", [](RemoteSource& source,
                    RemoteArguments arguments) { source.setCone(readAll(arguments, readCone)); }},
        {"law",
         [](RemoteSource& source, RemoteArguments arguments) {
             source.setLaw(readAll(arguments, readDistanceLaw));
         }},
    };
    return commands;
}

std::span<const SharedCommand<RemoteClient>> listenerCommands()
{
    static const std::vector<SharedCommand<RemoteClient>> commands{
        {"position",
         [](RemoteClient& client, RemoteArguments arguments) {
             client.moveListener(readAll(arguments, readPlace));
         }},
        {"orientation",
         [](RemoteClient& client, RemoteArguments arguments) {
             client.turnListener(readAll(arguments, readOrientation));
         }},
    };
    return commands;
}

} // namespace scenesound::core
