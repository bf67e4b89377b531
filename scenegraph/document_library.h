#pragma once

#include "scenegraph/document.h"
#include "scenegraph/limits.h"
#include "scenegraph/url.h"

#include <exception>
#include <set>

namespace scenesound::core {

/// Reads the files of one scene, each once. A file's content tells its encoding; its name does not
/// matter. What can be left out is a warning; anything else throws an Error.
class DocumentLibrary {
public:
    /// All four must outlive the library.
    DocumentLibrary(Diagnostics& diagnostics, const NameMap<NodeType>& types, UrlResolver& resolver,
                    const Limits& limits);

    /// The file that a user has named: a path, or an http or https address.
    const Document& openMain(const std::string& location);

    /// The file that a url in `referrer` names. A fault in it is an Error whose text has its place.
    const Document& open(std::string_view url, std::string_view referrer);

    /// A file's bytes, as if they lay at `location`.
    const Document& parse(std::string bytes, std::string location);

    /// Text that a script in `parent` has made. It needs no header.
    std::shared_ptr<const Document> parseSnippet(std::string text, const Document& parent,
                                                 SourceLocation where);

    /// The type of a prototype's instances. For an EXTERNPROTO this may read its file; if that
    /// fails, there is a warning and the instances do nothing.
    const NodeType& typeOf(const Prototype& prototype);

    /// What a blueprint `depth` levels down will expand to, found without making any node, so that
    /// too much is refused at once. Reads the files that it inlines.
    Expansion measure(const Blueprint& blueprint, std::size_t depth);

    /// The paths and addresses of all that has been read, or tried.
    [[nodiscard]] const std::set<std::string>& locations() const { return locations_; }

    [[nodiscard]] Diagnostics& diagnostics() const { return diagnostics_; }
    [[nodiscard]] const NameMap<NodeType>& types() const { return types_; }
    [[nodiscard]] const Limits& limits() const { return limits_; }

    /// Counts a level of nesting while it exists. A file may be read from deep within another, so
    /// all parsers share the count.
    class Nesting {
    public:
        Nesting(DocumentLibrary& library, SourceLocation where);
        Nesting(const Nesting&) = delete;
        Nesting& operator=(const Nesting&) = delete;
        ~Nesting() { --library_.nesting_; }

    private:
        DocumentLibrary& library_;
    };

private:
    struct Entry {
        std::shared_ptr<Document> document;
        std::exception_ptr failure;
    };

    const Document& read(const Resource& resource, std::string key, std::string location);
    const NodeType& findImplementation(const Prototype& declaration, std::string_view url);
    [[nodiscard]] const NodeType* standardTypeFor(const Prototype& declaration,
                                                  std::string_view name) const;
    const Blueprint* inlinedBy(const NodePattern& pattern);

    Diagnostics& diagnostics_;
    const NameMap<NodeType>& types_;
    UrlResolver& resolver_;
    const Limits& limits_;

    NameMap<Entry> entries_;
    std::set<std::string> locations_;
    std::set<const Blueprint*> beingMeasured_;
    std::size_t nesting_ = 0;
    std::size_t externalDepth_ = 0;
};

} // namespace scenesound::core
