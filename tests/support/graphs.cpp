#include "tests/support/graphs.h"

#include <sstream>

namespace scenesound::core::test {

std::string nodeOver(std::string_view head, std::string_view fields, std::string_view children)
{
    std::ostringstream text;
    text << head << " { " << fields << " children [ " << children << " ] }\n";
    return text.str();
}

std::string heardDirectly(std::string_view children, std::string_view fields)
{
    return nodeOver("DEF Out AudioDestination", fields, children);
}

std::string loopingClip(std::string_view url)
{
    return std::string("AudioClip { loop TRUE url \"").append(url).append("\" } ");
}

std::string oscillator(double frequency, std::string_view fields)
{
    std::ostringstream text;
    text << "DEF Osc OscillatorSource { gain 0.5 frequency " << frequency << ' ' << fields << " } ";
    return text.str();
}

std::string floatsOf(const std::vector<Signal>& channels)
{
    std::ostringstream text;
    text.precision(9);
    text << "[ ";
    for (const Signal& channel : channels) {
        for (const float sample : channel.samples) {
            text << sample << ' ';
        }
    }
    text << "] ";
    return text.str();
}

std::string bufferSource(const std::vector<Signal>& channels, std::string_view fields)
{
    std::ostringstream text;
    text << "DEF Buffer BufferAudioSource { sampleRate " << channels.front().rate
         << " numberOfChannels " << channels.size() << " buffer " << floatsOf(channels) << fields
         << " } ";
    return text.str();
}

std::string routedSweep(std::string_view target, double period, double from, double to)
{
    std::ostringstream text;
    text << "DEF Sweeper TimeSensor { loop TRUE cycleInterval " << period << " }\n"
         << "DEF Values ScalarInterpolator { key [0 1] keyValue [" << from << ' ' << to << "] }\n"
         << "ROUTE Sweeper.fraction_changed TO Values.set_fraction\n"
         << "ROUTE Values.value_changed TO " << target << '\n';
    return text.str();
}

} // namespace scenesound::core::test
