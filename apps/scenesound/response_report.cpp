#include "apps/scenesound/response_report.h"

#include "scenegraph/text.h"

#include <nlohmann/json.hpp>

#include <iomanip>
#include <iostream>

namespace scenesound::core::app {
namespace {

using nlohmann::ordered_json;

ordered_json figureAsJson(const std::optional<double>& figure)
{
    return figure ? ordered_json(*figure) : ordered_json();
}

ordered_json figuresAsJson(const RoomFigures& figures)
{
    const ordered_json range = figures.isFromT20 ? "T20" : "T30";
    return {{"rt60", figureAsJson(figures.reverberationTime)},
            {"rt60From", figures.reverberationTime ? range : ordered_json()},
            {"edt", figureAsJson(figures.earlyDecayTime)},
            {"c80", figureAsJson(figures.clarity)},
            {"level", figureAsJson(figures.level)}};
}

void printResponseJson(const ResponseReport& report, const Diagnostics& diagnostics)
{
    ordered_json document{{"sound", report.sound.name},
                          {"time", report.command.time},
                          {"rate", std::lround(report.response.rate)},
                          {"channels", report.response.channels.size()},
                          {"duration", report.response.duration()},
                          {"onset", figureAsJson(report.measures.onset)},
                          {"bands", ordered_json::array()},
                          {"mid", figuresAsJson(report.measures.midBand)},
                          {"warnings", ordered_json::array()}};

    for (std::size_t band = 0; band < report.measures.bands.size(); ++band) {
        ordered_json entry{{"frequency", nominalCentreOf(band)}};
        entry.update(figuresAsJson(report.measures.bands[band]));
        document["bands"].push_back(entry);
    }
    for (const Message& warning : diagnostics.warnings()) {
        document["warnings"].push_back(warning.format("warning"));
    }
    std::cout << document.dump(2, ' ', true, ordered_json::error_handler_t::replace) << '\n';
}

void printFigureCell(const std::optional<double>& figure, int decimals, bool isMarked = false)
{
    std::cout << std::setw(11);
    if (figure) {
        // Without a sign on 0.
        const double scale = std::pow(10, decimals);
        std::cout << std::fixed << std::setprecision(decimals)
                  << std::round(*figure * scale) / scale + 0.0;
    } else {
        std::cout << '-';
    }
    std::cout << (isMarked ? '*' : ' ');
}

void printFigureRow(const std::string& label, const RoomFigures& figures)
{
    std::cout << std::setw(9) << label;
    printFigureCell(figures.reverberationTime, 2, figures.isFromT20);
    printFigureCell(figures.earlyDecayTime, 2);
    printFigureCell(figures.clarity, 1);
    printFigureCell(figures.level, 1);
    std::cout << '\n';
}

void printResponseTable(const ResponseReport& report)
{
    const RoomMeasures& measures = report.measures;
    std::cout << printable(report.heading()) << "\n\n"
              << "   Octave   RT60 (s)     EDT (s)    C80 (dB)  Level (dB)\n";
    for (std::size_t band = 0; band < measures.bands.size(); ++band) {
        printFigureRow(std::to_string(nominalCentreOf(band)) + " Hz", measures.bands[band]);
    }
    printFigureRow("mid", measures.midBand);

    if (std::ranges::any_of(measures.bands, &RoomFigures::isFromT20)) {
        std::cout << "\n* From 20 dB of decay, and not 30.\n";
    }
    const auto hasDecay = [](const RoomFigures& band) {
        return band.reverberationTime.has_value();
    };
    if (measures.onset && std::ranges::none_of(measures.bands, hasDecay)) {
        std::cout << "\nThere is no decay to measure"
                  << (report.response.ending == Ending::Duration ? " within this duration" : "")
                  << ".\n";
    }
}

} // namespace

std::string ResponseReport::heading() const
{
    const std::string subject = "The response of " + inQuotes(sound.name) + " at " +
                                toText(command.time) + " s, in " + command.scene.layoutName;
    if (!measures.onset) {
        return subject + ", is silent.";
    }
    return subject + ", sets in after " + toText(std::round(*measures.onset * 1e4) / 10) + " ms.";
}

void ResponseReport::print(const Diagnostics& diagnostics) const
{
    if (command.wantsJson) {
        printResponseJson(*this, diagnostics);
    } else {
        printResponseTable(*this);
    }
    if (!std::cout.flush()) {
        throw Error("cannot write to standard output");
    }
}

} // namespace scenesound::core::app
