#include "scenegraph/parsers/document_parser.h"

#include "scenegraph/parsers/element_parser.h"
#include "scenegraph/parsers/html_reader.h"
#include "scenegraph/parsers/json_reader.h"
#include "scenegraph/parsers/lexer.h"
#include "scenegraph/parsers/vrml_parser.h"
#include "scenegraph/parsers/xml_reader.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// XML allows nothing before its declaration. Blank lines go behind it and so still count.
void moveDeclarationToFront(std::string& text)
{
    const std::string_view content = trimmed(text);
    const std::size_t declarationEnd = content.starts_with("<?xml") ? text.find("?>") : 0;
    if (declarationEnd != 0 && declarationEnd != std::string::npos) {
        char* const first = text.data();
        std::rotate(first, first + (content.data() - first), first + declarationEnd + 2);
    }
}

/// libxml2 counts only line feeds.
void mendLoneCarriageReturns(std::string& text)
{
    for (std::size_t at = text.find('\r'); at != std::string::npos; at = text.find('\r', at + 1)) {
        if (text[at + 1] != '\n') {
            text[at] = '\n';
        }
    }
}

/// The header may have blank lines and other comments before it, and any text after it.
std::string headerOf(std::string_view text)
{
    for (text = trimmed(text); text.starts_with('#'); text = trimmed(text)) {
        std::string line = lowerCase(trimmed(text.substr(1, 15)));
        if (line.starts_with("vrml") || line.starts_with("x3d")) {
            return line;
        }
        text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
    }
    return {};
}

/// Outside the strings and comments of VRML or JSON.
std::size_t countOpeningBraces(std::string_view text)
{
    std::size_t count = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '{') {
            ++count;
        } else if (text[at] == '#') {
            at = std::min(text.find_first_of("\r\n", at), text.size());
        } else if (text[at] == '"') {
            for (++at; at < text.size() && text[at] != '"'; ++at) {
                at += text[at] == '\\' ? 1U : 0U;
            }
        }
    }
    return count;
}

/// Parsing as far as the limit of nodes takes seconds and gigabytes, and counting them does not.
void refuseTooManyNodes(std::string_view text, const Limits& limits, SourceLocation where)
{
    constexpr std::size_t largeText = 1 << 24;
    if (text.size() < largeText || text.starts_with('<')) {
        return;
    }

    std::size_t mostNodes = 0;
    for (std::size_t at = text.find('{'); at != std::string_view::npos;
         at = text.find('{', at + 1)) {
        ++mostNodes;
    }
    if (mostNodes > limits.nodes) {
        const std::size_t bracesPerNode = text.starts_with('{') ? 2 : 1;
        checkNodes(limits, countOpeningBraces(text) / bracesPerNode, where);
    }
}

void parseText(std::string text, SourceLocation start, bool isWholeFile, Document& document,
               DocumentLibrary& library)
{
    using UnknownNames = DocumentBuilder::UnknownNames;

    const std::string_view content = trimmed(text);
    if (!content.starts_with('<') && !content.starts_with('{')) {
        DocumentBuilder builder(document, library, UnknownNames::AreSkipped);
        parseVrml(Lexer(text, start, isWholeFile), builder);
        builder.finish();
        return;
    }

    DocumentBuilder builder(document, library, UnknownNames::MayComeLater);
    ElementParser parser(builder, isWholeFile ? std::nullopt : std::optional(start));
    mendLoneCarriageReturns(text);
    if (content.starts_with('{')) {
        readJson(text, document.file, library.limits(), parser);
    } else if (isHtml(content)) {
        readHtml(text, document.file, library.types(), library.limits(), parser);
    } else {
        moveDeclarationToFront(text);
        readXml(text, document.file, parser);
    }
    builder.finish();
}

} // namespace

void parseDocument(std::string text, Document& document, DocumentLibrary& library)
{
    const SourceLocation start{document.file, 1};
    const std::string_view content = trimmed(text);
    const std::string header = headerOf(content);

    if (content.empty()) {
        throw Error({document.file}, "the file is empty");
    }
    if (header.starts_with("vrml v1")) {
        throw Error(start, "this is VRML 1.0, which has no sound nodes");
    }
    if (header.empty() && !content.starts_with('<') && !content.starts_with('{')) {
        throw Error(start, "this is no VRML or X3D file: it starts with neither "
                           "'#VRML V2.0 utf8', '#X3D', XML nor JSON");
    }
    if (header.starts_with("vrml")) {
        document.majorVersion = 2;
    } else if (header.starts_with("x3d v3")) {
        document.majorVersion = 3;
    }
    refuseTooManyNodes(content, library.limits(), {document.file});
    parseText(std::move(text), start, true, document, library);
}

void parseSnippet(std::string text, SourceLocation where, Document& document,
                  DocumentLibrary& library)
{
    parseText(std::move(text), where, false, document, library);
}

} // namespace scenesound::core
