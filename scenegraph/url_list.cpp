#include "scenegraph/url_list.h"

#include "scenegraph/scene.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// The file that spells out a field's present value, found by following IS outwards.
std::optional<std::string_view> authorOf(const Node& node, FieldIndex field)
{
    const Scope& scope = *node.scope();
    for (const Connection& connection : scope.blueprint().connections) {
        if (connection.node == node.pattern() && connection.field == field &&
            connection.setsValue && scope.owner() != nullptr) {
            const bool isSame =
                scope.owner()->value(connection.interfaceField) == node.value(field);
            return isSame ? authorOf(*scope.owner(), connection.interfaceField) : std::nullopt;
        }
    }

    const FieldValue* written = node.pattern()->find(field);
    if (written != nullptr && *written == node.value(field)) {
        return node.location().file;
    }
    return std::nullopt;
}

/// Within a prototype, VRML97 (4.5.3) starts from the file of the instance and today's players from
/// that of the definition, so both are tried. What came from the network stays there.
std::vector<std::string_view> referrersOf(const Node& node, FieldIndex field)
{
    std::vector<std::string_view> files;
    const auto add = [&files](std::string_view file) {
        if (std::ranges::find(files, file) == files.end()) {
            files.push_back(file);
        }
    };

    add(authorOf(node, field).value_or(node.location().file));
    for (const Node* user = &node;; user = user->scope()->owner()) {
        if (isRemote(files.front()) && !isRemote(user->location().file)) {
            break;
        }
        add(user->location().file);

        const Node* owner = user->scope()->owner();
        if (isRemote(user->location().file) || owner == nullptr ||
            owner->type().prototype() == nullptr) {
            break;
        }
    }
    return files;
}

} // namespace

void UrlOutcome::report(Diagnostics& diagnostics, SourceLocation where,
                        const std::string& subject) const
{
    if (failures.empty()) {
        return;
    }
    diagnostics.warn(where,
                     url ? subject + " falls back on " + inQuotes(*url) + " after " + failures
                         : subject + " cannot load " + failures);
}

void UrlOutcome::report(const Node& node) const
{
    report(node.scene().diagnostics(), node.location(), node.label());
}

UrlOutcome tryUrls(const Strings& urls, const std::function<void(std::string_view url)>& load)
{
    constexpr std::size_t mostFailuresShown = 4;

    UrlOutcome outcome;
    std::size_t failureCount = 0;
    for (const std::string& url : urls) {
        if (trimmed(url).empty()) {
            continue;
        }
        try {
            load(trimmed(url));
            outcome.url = displayUrl(url);
            break;
        } catch (const LimitError&) {
            throw;
        } catch (const Error& error) {
            if (++failureCount <= mostFailuresShown) {
                appendToList(outcome.failures, inQuotes(displayUrl(url)) + ": " + error.what(),
                             "; ");
            }
        }
    }

    if (failureCount > mostFailuresShown) {
        outcome.failures += "; and " + std::to_string(failureCount - mostFailuresShown) + " more";
    }
    return outcome;
}

UrlOutcome tryUrls(const Node& node, Field<Strings> field,
                   const std::function<void(std::string_view url, std::string_view referrer)>& load)
{
    const std::vector<std::string_view> referrers = referrersOf(node, field);

    // A copy, since loading may set the node's fields.
    return tryUrls(Strings(node.get(field)), [&](std::string_view url) {
        for (std::size_t index = 0;; ++index) {
            try {
                load(url, referrers[index]);
                return;
            } catch (const NotFound&) {
                if (index + 1 == referrers.size()) {
                    throw;
                }
            }
        }
    });
}

} // namespace scenesound::core
