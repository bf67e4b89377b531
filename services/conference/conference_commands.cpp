#include "services/conference/conference_commands.h"

#include "scenegraph/parsers/lexer.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound::core {

namespace {

struct ConferenceCommand {
    std::string_view verb;
    std::string_view operands;
    std::string_view help;

    /// For one that is about a talker, `who` is its first operand. `rest` is all that follows.
    void (*act)(Conference& conference, std::string_view who, std::string_view rest);

    [[nodiscard]] bool isAboutTalker() const { return operands.starts_with("NAME"); }
    [[nodiscard]] bool takesRest() const { return !operands.empty() && operands != "NAME"; }

    [[nodiscard]] std::string usage() const
    {
        return std::string(trimmed(std::string(verb).append(" ").append(operands)));
    }
};

std::string_view takeCommandWord(std::string_view& text)
{
    const std::string_view word = text.substr(0, text.find_first_of(" \t"));
    text = trimmed(text.substr(word.size()));
    return word;
}

double commandNumberOf(std::string_view text, const std::string& what, double least, double most)
{
    Lexer lexer(text, {});
    const std::optional<double> number = lexer.acceptNumber();
    if (number && lexer.atEnd() && *number >= least && *number <= most) {
        return *number;
    }
    throw ArgumentError(what + " is a number from " + toText(least) + " to " + toText(most) +
                        ", and not " + inQuotes(text));
}

constexpr std::array<ConferenceCommand, 9> conferenceCommands{{
    {"call", "URI", "place a call",
     [](Conference& conference, std::string_view, std::string_view rest) {
         conference.call(rest);
     }},
    {"hangup", "NAME", "end a call, or stop music",
     [](Conference& conference, std::string_view who, std::string_view) {
         conference.hangUp(who);
     }},
    {"place", "NAME WHERE", "ahead, left, right, behind, AZIMUTH[,ELEVATION], or auto",
     [](Conference& conference, std::string_view who, std::string_view rest) {
         conference.room().place(who,
                                 rest == "auto" ? std::nullopt : std::optional(Seat::parse(rest)));
     }},
    {"priority", "NAME N", "the highest sits ahead; 0 is none",
     [](Conference& conference, std::string_view who, std::string_view rest) {
         const double priority = commandNumberOf(rest, "a priority", 0, 1000);
         conference.room().setPriority(who, static_cast<int>(std::ceil(priority)));
     }},
    {"tie", "NAME NODE", "have a voice follow a node of the scene",
     [](Conference& conference, std::string_view who, std::string_view rest) {
         conference.room().tie(who, rest);
     }},
    {"gain", "NAME DB", "make one louder or softer than the others",
     [](Conference& conference, std::string_view who, std::string_view rest) {
         conference.room().setGain(who, commandNumberOf(rest, "a gain in decibels", -120, 20));
     }},
    {"music", "FILE|URL", "give music or radio a place",
     [](Conference& conference, std::string_view, std::string_view rest) {
         conference.playMusic(std::string(rest));
     }},
    {"mute", "", "send the callers silence",
     [](Conference& conference, std::string_view, std::string_view) { conference.setMuted(true); }},
    {"unmute", "", "let them hear again",
     [](Conference& conference, std::string_view, std::string_view) {
         conference.setMuted(false);
     }},
}};

std::vector<std::string> conferenceHelp()
{
    constexpr std::size_t column = 20;

    std::vector<std::string> lines;
    const auto add = [&](std::string usage, std::string_view help) {
        usage.resize(column, ' ');
        lines.push_back(usage.append(help));
    };
    add("list", "who is where, and how well they are received");
    for (const ConferenceCommand& command : conferenceCommands) {
        add(command.usage(), command.help);
    }
    add("quit", "hang up on all, and end");
    return lines;
}

} // namespace

std::vector<std::string> obeyInConference(Conference& conference, std::string_view command)
{
    std::string_view rest = trimmed(command);
    const std::string verb = lowerCase(takeCommandWord(rest));
    if (verb == "help") {
        return conferenceHelp();
    }
    if (verb == "list") {
        const std::vector<std::string> lines = conference.describe();
        return lines.empty() ? std::vector<std::string>{"nobody is here"} : lines;
    }

    const auto* found = std::ranges::find(conferenceCommands, verb, &ConferenceCommand::verb);
    if (found == conferenceCommands.end()) {
        throw ArgumentError("there is no command " + inQuotes(verb) + "; 'help' lists them");
    }
    const std::string who(found->isAboutTalker() ? takeCommandWord(rest) : "");
    if (who.empty() == found->isAboutTalker() || rest.empty() == found->takesRest()) {
        throw ArgumentError("that command is: " + found->usage());
    }

    found->act(conference, who, rest);
    if (found->operands.empty()) {
        return {verb + "d"};
    }
    if (!found->isAboutTalker() || !found->takesRest()) {
        return {};
    }
    const std::optional<std::string> name = conference.room().find(who);
    return {name ? *name + ": " + conference.room().describePlace(*name)
                 : "nobody here is named " + inQuotes(who) + "; that holds for when one joins"};
}

} // namespace scenesound::core
