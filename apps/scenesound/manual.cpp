#include "apps/scenesound/manual.h"

#include "apps/scenesound/option_kinds.h"
#include "scenegraph/text.h"

#include <sstream>

namespace scenesound::core::app {

namespace {

constexpr const char* manualStart = R"(.SH NAME
scenesound \- play or render the sound of an X3D or VRML world
.SH SYNOPSIS
.B scenesound
.I COMMAND
.RI [ SCENE ]
.RI [ OPTIONS ]
.SH DESCRIPTION
.B scenesound
plays the sound of X3D and VRML97 worlds, or renders it to a file.
Levels follow the standard's ellipsoids, and sound takes time to travel and shifts its pitch on the way.
A scene is not trusted: it has limits, and no network unless that is allowed.
.SH COMMANDS
)";

constexpr const char* manualEnd = R"(.SH EXIT STATUS
0 when done, even with warnings; 1 when it has failed; 2 for wrong usage.
.SH ENVIRONMENT
.TP
.B ALSOFT_DRIVERS
The sound systems that OpenAL may try.
.TP
.B ALSOFT_LOGLEVEL
With 3, OpenAL and ALSA say what they try.
.SH SEE ALSO
The manual in
.I share/doc/scenesound
and the demonstration worlds in
.IR share/scenesound/scenes ,
below the prefix that scenesound is installed in.
)";

/// For running text that starts a line.
std::string toRoff(std::string_view text)
{
    std::string result = "\\&";
    for (const char letter : text) {
        if (letter == '\\') {
            result += "\\e";
        } else if (letter == '-') {
            result += "\\-";
        } else {
            result += letter;
        }
    }
    return result;
}

void writeOption(std::ostream& page, const CLI::Option& option)
{
    std::string names;
    for (const std::string& name : option.get_snames()) {
        appendToList(names, "-" + name);
    }
    for (const std::string& name : option.get_lnames()) {
        appendToList(names, "--" + name);
    }

    page << ".TP\n\\fB" << toRoff(names) << "\\fR \\fI" << toRoff(placeholderOf(option)) << "\\fR\n"
         << toRoff(option.get_description());
    if (!option.get_default_str().empty() && option.get_option_text().empty() &&
        !placeholderOf(option).empty()) {
        page << ". Default: " << toRoff(option.get_default_str());
    }
    page << ".\n";
}

/// The options outside any group are a command's own. The others are those of every scene.
bool isOwn(const CLI::Option& option)
{
    return option.get_group() == "Options";
}

void writeCommand(std::ostream& page, const CLI::App& command)
{
    page << ".SS " << command.get_name() << '\n' << toRoff(command.get_description()) << ".\n";
    for (const CLI::Option* option : listedOptionsOf(command)) {
        if (isOwn(*option) && option != command.get_help_ptr()) {
            writeOption(page, *option);
        }
    }

    std::istringstream examples(command.get_footer());
    page << ".PP\n.nf\n";
    for (std::string line; std::getline(examples, line);) {
        page << toRoff(line) << '\n';
    }
    page << ".fi\n";
}

} // namespace

std::string manualOf(const CLI::App& program)
{
    std::ostringstream page;
    page << ".TH SCENESOUND 1 \"\" \"scenesound " SCENESOUND_VERSION "\"\n.ad l\n.nh\n"
         << manualStart;
    for (const CLI::App* command : subcommandsOf(program)) {
        writeCommand(page, *command);
    }

    page << ".SH OPTIONS OF ALL THAT TAKE A SCENE\n";
    std::string group;
    for (const CLI::Option* option : listedOptionsOf(*subcommandsOf(program).front())) {
        if (isOwn(*option)) {
            continue;
        }
        if (std::exchange(group, option->get_group()) != group) {
            page << ".SS " << group << '\n';
        }
        writeOption(page, *option);
    }
    page << manualEnd;
    return page.str();
}

} // namespace scenesound::core::app
