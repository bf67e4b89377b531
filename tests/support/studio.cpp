#include "tests/support/studio.h"

#include <sstream>

namespace scenesound::core::test {

Studio::Studio()
{
    scratch.writeWave("steady.wav", {constant(0.5, 0.25)});
    scratch.writeWave("tone.wav", {sine(1000, 1)});
    scratch.writeWave("ramp.wav", {sampled([](double time) { return time / 4; }, 2)});
    scratch.writeWave("click.wav", {click(0.5)});
    scratch.writeWave("pair.wav", {sine(400, 0.5, 48000, 0.25), sine(1000, 0.5, 48000, 0.25)});
    settings.mix.layout = MonoOutput();
}

void Studio::send(std::string_view event)
{
    settings.world.events.push_back(EventRequest::parse(event));
}

void Studio::touch(std::string_view request)
{
    settings.world.touches.push_back(TouchRequest::parse(request));
}

void Studio::placeListener(double x, double y, double z)
{
    settings.world.listener = Affine(Eigen::Translation3d(x, y, z));
}

Signal Studio::render(std::string_view body, std::optional<double> duration)
{
    return renderChannels(body, duration).front();
}

std::vector<Signal> Studio::renderChannels(std::string_view body, std::optional<double> duration)
{
    return renderFile(scratch.writeScene(body), duration);
}

std::vector<Signal> Studio::renderFile(const std::filesystem::path& file,
                                       std::optional<double> duration)
{
    settings.duration = duration;
    Diagnostics diagnostics;
    Engine engine(file, settings, diagnostics);

    std::vector<Signal> channels(engine.mixer().channels().size(),
                                 Signal{{}, settings.mix.format.rate});
    for (auto block = engine.render(); !block.empty(); block = engine.render()) {
        appendBlock(channels, block);
    }
    warnings = textOf(diagnostics);
    return channels;
}

double Studio::steadyGain(std::string_view body)
{
    return render(body, 0.2).at(0.19) / 0.5;
}

std::vector<double> Studio::steadyGains(std::string_view body)
{
    std::vector<double> gains;
    for (const Signal& channel : renderChannels(body, 0.05)) {
        gains.push_back(channel.at(0.045) / 0.5);
    }
    return gains;
}

std::vector<SoundReport> Studio::inspect(std::string_view body, double time)
{
    Diagnostics diagnostics;
    World world(scratch.writeScene(body), settings.world, diagnostics, nullptr);

    constexpr double stepsPerSecond = 200;
    for (int step = 1; step <= std::lround(time * stepsPerSecond); ++step) {
        world.advanceTo(step / stepsPerSecond);
    }
    warnings = textOf(diagnostics);
    return reportSounds(world, settings.mix.propagation);
}

std::string loopingSound(std::string_view url, std::string_view fields)
{
    return waitingSound(url, fields, "loop TRUE");
}

std::string waitingSound(std::string_view url, std::string_view fields, std::string_view clipFields)
{
    std::ostringstream text;
    text << "DEF Sound Sound { " << fields << " source DEF Clip AudioClip { url \"" << url << "\" "
         << clipFields << " } }\n";
    return text.str();
}

std::string soundingFrom(const Vector3& direction)
{
    std::ostringstream text;
    text.precision(10);
    text << farReaching << "location " << (Vector3(0, 0, 10) + 2 * direction).transpose() << ' ';
    return text.str();
}

std::string animation(std::string_view target, double period, const std::vector<Vector3>& points)
{
    std::ostringstream keys;
    std::ostringstream values;
    keys.precision(10);
    values.precision(10);
    for (std::size_t index = 0; index < points.size(); ++index) {
        keys << static_cast<double>(index) / static_cast<double>(points.size() - 1) << ' ';
        values << points[index].transpose() << ", ";
    }

    std::ostringstream text;
    text << "DEF Clock TimeSensor { loop TRUE cycleInterval " << period << " }\n"
         << "DEF Path PositionInterpolator { key [" << keys.str() << "] keyValue [" << values.str()
         << "] }\n"
         << "ROUTE Clock.fraction_changed TO Path.set_fraction\n"
         << "ROUTE Path.value_changed TO " << target << "\n";
    return text.str();
}

void appendBlock(std::vector<Signal>& channels, std::span<const float> interleaved)
{
    for (std::size_t index = 0; index < interleaved.size(); ++index) {
        channels[index % channels.size()].samples.push_back(interleaved[index]);
    }
}

} // namespace scenesound::core::test
