#pragma once

#include "scenegraph/node.h"

#include <functional>

namespace scenesound::core {

/// What came of trying a list of urls in turn.
struct UrlOutcome {
    std::optional<std::string> url; ///< The one that served, as it is shown to the user.
    std::string failures;           ///< Those before it, each with its cause.

    /// Warns of the failures, if there were any. `subject` is what has the urls.
    void report(Diagnostics& diagnostics, SourceLocation where, const std::string& subject) const;
    void report(const Node& node) const;
};

/// Calls `load` with each url until it throws no Error. A LimitError is passed on.
UrlOutcome tryUrls(const Strings& urls, const std::function<void(std::string_view url)>& load);

/// The same for a node's urls, each with every file that it may be relative to.
UrlOutcome
tryUrls(const Node& node, Field<Strings> field,
        const std::function<void(std::string_view url, std::string_view referrer)>& load);

} // namespace scenesound::core
