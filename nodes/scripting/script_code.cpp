#include "nodes/scripting/script_code.h"

#include "scenegraph/parsers/scene_text.h"
#include "scenegraph/scene.h"
#include "scenegraph/text.h"
#include "scenegraph/url_list.h"

#include <algorithm>

namespace scenesound::core {
namespace {

bool isInlineEcmaScript(std::string_view text)
{
    return isOneOf(schemeOf(text), {"ecmascript", "javascript", "vrmlscript"});
}

/// The code stays on its lines, so that messages can count them.
std::string withoutScheme(std::string_view text)
{
    return std::string(isInlineEcmaScript(trimmed(text)) ? text.substr(text.find(':') + 1) : text);
}

bool isInOtherLanguage(std::string_view url)
{
    const std::string scheme = schemeOf(url);
    const std::string name = lowerCase(url.substr(0, url.find_first_of("#?")));
    if (scheme == "data") {
        const std::string type = name.substr(0, name.find_first_of(";,"));
        return !isOneOf(type, {"data:", "data:text/plain"}) && !type.ends_with("javascript") &&
               !type.ends_with("ecmascript");
    }
    return !isOneOf(scheme, {"", "file", "http", "https", "ftp"}) ||
           std::ranges::any_of(
               std::initializer_list<std::string_view>{".class", ".java", ".jar", ".pl", ".py",
                                                       ".tcl", ".dll", ".so", ".castlescript"},
               [&name](std::string_view extension) { return name.ends_with(extension); });
}

} // namespace

std::optional<std::string> findScriptCode(const Node& script, Field<Strings> url,
                                          Field<std::string> sourceCode)
{
    Scene& scene = script.scene();
    std::optional<std::string> code;

    const UrlOutcome outcome =
        tryUrls(script, url, [&](std::string_view text, std::string_view referrer) {
            if (isInlineEcmaScript(text)) {
                code = withoutScheme(text);
                return;
            }
            if (isInOtherLanguage(text)) {
                throw Error("only ECMAScript is run");
            }
            std::string file;
            try {
                file = readSceneText(scene.resolver().resolve(text, referrer), scene.limits());
            } catch (const LimitError& refusal) {
                throw Error(refusal.what());
            }
            if (trimmed(file).starts_with('<') && !trimmed(file).starts_with("<!--")) {
                throw Error("it is a web page, and no script");
            }
            code = withoutScheme(file);
        });

    if (!code && !trimmed(script.get(sourceCode)).empty()) {
        code = withoutScheme(script.get(sourceCode));
    }

    // Lists with the same script in several languages are common, and no fault.
    if (!code) {
        outcome.report(script);
    }
    return code;
}

} // namespace scenesound::core
