#include "tests/server/served_process.h"

#include "tests/server/osc_text.h"
#include "tests/support/paths.h"
#include "tests/support/wave_file.h"

#include <csignal>

namespace scenesound::core::test {

ServedProcess::ServedProcess(const std::string& options)
    : process_("ALSOFT_DRIVERS=null " + quotedProgram() +
               " serve --osc-port 0 --bergen-port 0 "
               "--reply-port 0 --rate 48000 -o '" +
               (scratch_ / "played.wav").string() + "' " + options + " 2>>'" +
               scratch_.write("log", "").string() + "'")
{
    if (!eventually([this] { return log().find("Ctrl-C stops") != std::string::npos; })) {
        throw std::runtime_error("the server has not started: " + log());
    }
}

int ServedProcess::portAfter(const std::string& words) const
{
    const std::string text = log();
    return std::stoi(text.substr(text.find(words) + words.size()));
}

std::string ServedProcess::ask(std::string_view line) const
{
    asker_.sendTo(oscPort(), oscPacket(line));
    return oscLine(asker_.receive());
}

std::vector<Signal> ServedProcess::finish()
{
    kill(id(), SIGTERM);
    if (process_.wait() != 0) {
        throw std::runtime_error("the server has failed: " + log());
    }
    return decodeWave(readFile(scratch_ / "played.wav"));
}

} // namespace scenesound::core::test
