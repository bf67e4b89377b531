#include "scenegraph/document_library.h"

#include "scenegraph/parsers/document_parser.h"
#include "scenegraph/parsers/scene_text.h"
#include "scenegraph/parsers/text_encoding.h"
#include "scenegraph/text.h"
#include "scenegraph/url_list.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// USEs, routes and ISs take room too, so a blueprint counts as a node for every few of them.
std::size_t weightOf(const Blueprint& blueprint)
{
    constexpr std::size_t linksPerNode = 4;
    std::size_t links =
        blueprint.top.holdings.size() + blueprint.routes.size() + blueprint.connections.size();
    for (const NodePattern& pattern : blueprint.nodes) {
        links += pattern.holdings.size();
    }
    return std::max(blueprint.nodes.size(), links / linksPerNode);
}

} // namespace

DocumentLibrary::Nesting::Nesting(DocumentLibrary& library, SourceLocation where)
    : library_(library)
{
    checkNesting(library.limits_, library.nesting_ + 1, where);
    ++library.nesting_;
}

DocumentLibrary::DocumentLibrary(Diagnostics& diagnostics, const NameMap<NodeType>& types,
                                 UrlResolver& resolver, const Limits& limits)
    : diagnostics_(diagnostics), types_(types), resolver_(resolver), limits_(limits)
{
}

const Document& DocumentLibrary::openMain(const std::string& location)
{
    const std::string path =
        schemeOf(location) == "file" ? decodePercentSigns(pathOfFileUrl(location)) : location;
    Resource resource{path, nullptr, path};
    try {
        if (isRemote(location)) {
            resource = resolver_.download(location);
        }
    } catch (const Error& error) {
        throw Error({location}, std::string("cannot read the scene: ") + error.what());
    }
    return read(resource, resource.identity(), resource.location);
}

const Document& DocumentLibrary::open(std::string_view url, std::string_view referrer)
{
    const Resource resource = resolver_.resolve(url, referrer);
    try {
        // The urls in a data: url start from the file that holds it.
        return resource.location.empty()
                   ? read(resource, std::string(referrer).append(url), std::string(referrer))
                   : read(resource, resource.identity(), resource.location);
    } catch (const LimitError&) {
        throw;
    } catch (const Error& error) {
        const int line = error.message().line;
        throw Error((line > 1 ? "line " + std::to_string(line) + ": " : "") + error.what());
    }
}

const Document& DocumentLibrary::parse(std::string bytes, std::string location)
{
    const Resource resource{{}, std::make_shared<const std::string>(std::move(bytes)), location};
    std::string key = location;
    return read(resource, std::move(key), std::move(location));
}

const Document& DocumentLibrary::read(const Resource& resource, std::string key,
                                      std::string location)
{
    // The entry comes first, so that a file that leads back to itself finds what it has so far.
    const auto [found, isNew] = entries_.try_emplace(std::move(key));
    Entry& entry = found->second;
    if (isNew) {
        entry.document = std::make_shared<Document>();
        entry.document->file = *locations_.insert(std::move(location)).first;
        try {
            parseDocument(readSceneText(resource, limits_), *entry.document, *this);
        } catch (const Error&) {
            entry.failure = std::current_exception();
        }
    }
    if (entry.failure) {
        std::rethrow_exception(entry.failure);
    }
    return *entry.document;
}

std::shared_ptr<const Document>
DocumentLibrary::parseSnippet(std::string text, const Document& parent, SourceLocation where)
{
    auto document = std::make_shared<Document>();
    document->file = parent.file;
    document->units = parent.units;
    document->parent = parent.shared_from_this();
    scenesound::core::parseSnippet(toUtf8(std::move(text)), where, *document, *this);
    return document;
}

const NodeType& DocumentLibrary::typeOf(const Prototype& prototype)
{
    if (!prototype.externalUrls) {
        return prototype.type;
    }
    if (prototype.implementation != nullptr) {
        return *prototype.implementation;
    }

    // Until something better is found, it is its own interface with an empty body.
    prototype.implementation = &prototype.type;

    const SourceLocation where = prototype.body.top.location;
    const UrlOutcome outcome = tryUrls(*prototype.externalUrls, [&](std::string_view url) {
        prototype.implementation = &findImplementation(prototype, url);
    });

    // Files declare newer standard nodes for the sake of players that lack them.
    const NodeType* standard = standardTypeFor(prototype, prototype.type.name());
    if (!outcome.url && standard != nullptr) {
        prototype.implementation = standard;
    } else {
        outcome.report(diagnostics_, where, "EXTERNPROTO " + inQuotes(prototype.type.name()));
    }
    return *prototype.implementation;
}

const NodeType& DocumentLibrary::findImplementation(const Prototype& declaration,
                                                    std::string_view url)
{
    if (lowerCase(url.substr(0, 4)) == "urn:") {
        const NodeType* standard = standardTypeFor(declaration, url.substr(url.rfind(':') + 1));
        if (standard == nullptr) {
            throw Error("it names another player's own node");
        }
        return *standard;
    }

    const SourceLocation where = declaration.body.top.location;
    checkExpansionDepth(limits_, externalDepth_ + 1, where);
    ++externalDepth_;
    const auto leave = [](std::size_t* depth) { --*depth; };
    const std::unique_ptr<std::size_t, decltype(leave)> level(&externalDepth_, leave);

    const Document& document = open(url, where.file);
    const std::string_view name = fragmentOf(url);
    const auto named = document.prototypes.find(name.empty() ? declaration.type.name() : name);

    const Prototype* found = named != document.prototypes.end() ? named->second : nullptr;
    if (name.empty() && document.firstPrototype != nullptr) {
        found = document.firstPrototype;
    }
    if (found == nullptr &&
        std::ranges::any_of(document.ownedPrototypes,
                            [&](const Prototype& open) { return open.type.name() == name; })) {
        throw Error("its PROTO " + inQuotes(name) + " is nested in another, or would hold itself");
    }
    if (found == nullptr || found == &declaration) {
        throw Error("the file has no PROTO" + (name.empty() ? "" : " named " + inQuotes(name)));
    }
    return typeOf(*found);
}

/// Only if it has all the declared fields: many a prototype is older than a node of its name.
const NodeType* DocumentLibrary::standardTypeFor(const Prototype& declaration,
                                                 std::string_view name) const
{
    const auto found = types_.find(name);
    if (found == types_.end()) {
        return nullptr;
    }
    const NodeType& standard = found->second;
    const auto isThere = [&](const FieldDeclaration& field) {
        return field.name.empty() || standard.find(field.name) || standard.findInput(field.name) ||
               standard.findOutput(field.name);
    };
    return std::ranges::all_of(declaration.type.fields(), isThere) ? &standard : nullptr;
}

Expansion DocumentLibrary::measure(const Blueprint& blueprint, std::size_t depth)
{
    if (blueprint.expansion) {
        return *blueprint.expansion;
    }

    beingMeasured_.insert(&blueprint);
    const auto leave = [this](const Blueprint* done) { beingMeasured_.erase(done); };
    const std::unique_ptr<const Blueprint, decltype(leave)> mark(&blueprint, leave);

    Expansion total{weightOf(blueprint), 0};
    for (const NodePattern& pattern : blueprint.nodes) {
        const Prototype* prototype = pattern.type != nullptr ? pattern.type->prototype() : nullptr;
        const Blueprint* inner = prototype != nullptr ? &prototype->body : inlinedBy(pattern);
        if (inner == nullptr) {
            continue;
        }
        if (beingMeasured_.contains(inner)) {
            pattern.closesCircle = true;
            continue;
        }

        checkExpansionDepth(limits_, depth + 1, pattern.location);
        const Expansion below = measure(*inner, depth + 1);
        total.nodes += below.nodes;
        total.depth = std::max(total.depth, below.depth + 1);
        checkExpansionDepth(limits_, depth + total.depth, pattern.location);
        checkNodes(limits_, total.nodes, pattern.location);
    }
    blueprint.expansion = total;
    return total;
}

/// Null if there is none, or if it cannot be read. The node itself will say why.
const Blueprint* DocumentLibrary::inlinedBy(const NodePattern& pattern)
{
    if (pattern.type == nullptr || !pattern.type->loadsScene() ||
        !std::get<bool>(pattern.value(pattern.type->find("load").value()))) {
        return nullptr;
    }

    const Blueprint* content = nullptr;
    tryUrls(std::get<Strings>(pattern.value(pattern.type->find("url").value())),
            [&](std::string_view url) { content = &open(url, pattern.location.file).content; });
    return content;
}

} // namespace scenesound::core
