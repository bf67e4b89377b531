#include "apps/scenesound/completion.h"

#include "apps/scenesound/option_kinds.h"
#include "renderer/layout/output_layout.h"
#include "scenegraph/text.h"

#include <sstream>

namespace scenesound::core::app {

namespace {

/// Bash makes three words of --name=value.
constexpr const char* completionMiddle = R"(
    local before=${COMP_WORDS[COMP_CWORD - 1]}
    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $word == = ]] && word=''

    case ${COMP_WORDS[1]} in
)";

/// Where it offers nothing, Bash falls back on the names of files.
constexpr const char* completionEnd = R"(    esac

    if ((COMP_CWORD == 1)); then
        words=$commands
    elif [[ $takes == number ]]; then
        compopt +o default 2>/dev/null
    elif [[ $takes == directory ]]; then
        compopt +o default -o dirnames 2>/dev/null
    elif [[ -z $takes && $word == -* ]]; then
        words=$options
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _scenesound scenesound
)";

/// The shell's assignments for the word after an option that has a value.
std::string completionOfValue(const CLI::Option& option)
{
    const std::string placeholder = placeholderOf(option);
    std::string words = option.get_option_text();
    std::ranges::replace(words, '|', ' ');
    if (option.check_lname("layout")) {
        for (const std::string& name : layoutNames()) {
            appendToList(words, name, " ");
        }
    }

    if (!words.empty()) {
        return "takes=word words='" + words + "'";
    }
    if (placeholder == "DIR") {
        return "takes=directory";
    }
    return placeholder == "FILE" ? "takes=file" : "takes=number";
}

} // namespace

std::string bashCompletionOf(const CLI::App& program)
{
    std::ostringstream script;
    script << "# Bash completion for scenesound.\n_scenesound() {\n"
           << "    local word=${COMP_WORDS[COMP_CWORD]} commands='--help --version' options='' "
              "takes='' words=''\n";
    for (const CLI::App* command : subcommandsOf(program)) {
        script << "    commands+=' " << command->get_name() << "'\n";
    }

    script << completionMiddle;
    for (const CLI::App* command : subcommandsOf(program)) {
        std::string names;
        script << "    " << command->get_name() << ")\n        case $before in\n";
        for (const CLI::Option* option : listedOptionsOf(*command)) {
            const std::string name = "--" + option->get_lnames().front();
            const std::string shortName =
                option->get_snames().empty() ? "" : " | -" + option->get_snames().front();
            appendToList(names, name, " ");
            if (!placeholderOf(*option).empty()) {
                script << "        " << name << shortName << ") " << completionOfValue(*option)
                       << " ;;\n";
            }
        }
        script << "        esac\n        options='" << names << "'\n        ;;\n";
    }
    script << completionEnd;
    return script.str();
}

} // namespace scenesound::core::app
