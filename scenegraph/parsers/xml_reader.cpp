#include "scenegraph/parsers/xml_reader.h"

#include "scenegraph/text.h"

#include <libxml/HTMLparser.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>

#include <algorithm>
#include <exception>
#include <limits>
#include <memory>
#include <span>

namespace scenesound::core {
namespace {

std::string_view viewOf(const xmlChar* text)
{
    return reinterpret_cast<const char*>(text);
}

std::string_view viewOf(const xmlChar* first, const xmlChar* last)
{
    return {reinterpret_cast<const char*>(first), static_cast<std::size_t>(last - first)};
}

/// Stands between libxml2's C callbacks and an ElementHandler, and carries exceptions past them.
class SaxAdapter {
public:
    SaxAdapter(std::string_view fileName, ElementHandler& handler)
        : fileName_(fileName), handler_(handler)
    {
        xmlInitParser();
    }

    void readXml(std::string_view text)
    {
        // libxml2 would take these for the sign of a wide encoding, and print its own complaints.
        if (text.substr(0, 4).find('\0') != std::string_view::npos) {
            throw Error({fileName_, 1}, "malformed XML: it starts with zero bytes");
        }
        adopt(xmlCreateMemoryParserCtxt(text.data(), sizeOf(text)));

        // HUGE lets an attribute hold a large mesh. NOENT resolves only "&amp;" and its like, since
        // these callbacks neither store nor look up an entity.
        xmlCtxtUseOptions(context_.get(), XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_NOENT |
                                              XML_PARSE_IGNORE_ENC);
        parse(xmlParseDocument, callbacks());
    }

    void readHtml(std::string_view text)
    {
        adopt(htmlCreateMemoryParserCtxt(text.data(), sizeOf(text)));
        htmlCtxtUseOptions(context_.get(), HTML_PARSE_NONET | HTML_PARSE_IGNORE_ENC |
                                               HTML_PARSE_NOIMPLIED | int{XML_PARSE_HUGE});
        xmlSwitchEncoding(context_.get(), XML_CHAR_ENCODING_UTF8);
        parse(htmlParseDocument, htmlCallbacks());
    }

private:
    [[nodiscard]] int sizeOf(std::string_view text) const
    {
        if (text.size() > std::numeric_limits<int>::max()) {
            throw Error({fileName_}, "an XML file must be smaller than 2 GiB");
        }
        return static_cast<int>(text.size());
    }

    void adopt(xmlParserCtxt* context)
    {
        context_.reset(context);
        if (!context_) {
            throw std::bad_alloc();
        }
    }

    void parse(int (*parseDocument)(xmlParserCtxt*), const xmlSAXHandler& sax)
    {
        *context_->sax = sax;
        context_->userData = this;
        parseDocument(context_.get());
        xmlFreeDoc(context_->myDoc);
        if (failure_) {
            std::rethrow_exception(failure_);
        }
    }

    static xmlSAXHandler htmlCallbacks()
    {
        xmlSAXHandler sax{};
        sax.initialized = XML_SAX2_MAGIC;
        sax.startElement = [](void* self, const xmlChar* name, const xmlChar** attributes) {
            guard(self, [&](SaxAdapter& adapter) { adapter.startHtml(name, attributes); });
        };
        sax.endElement = [](void* self, const xmlChar*) {
            guard(self, [](SaxAdapter& adapter) { adapter.handler_.endElement(); });
        };
        sax.serror = [](void*, auto*) {}; // To HTML 4, every X3D element is one.
        return sax;
    }

    static xmlSAXHandler callbacks()
    {
        xmlSAXHandler sax{};
        sax.initialized = XML_SAX2_MAGIC;
        sax.startElementNs = [](void* self, const xmlChar* name, const xmlChar*, const xmlChar*,
                                int, const xmlChar**, int count, int, const xmlChar** attributes) {
            guard(self, [&](SaxAdapter& adapter) { adapter.start(name, count, attributes); });
        };
        sax.endElementNs = [](void* self, const xmlChar*, const xmlChar*, const xmlChar*) {
            guard(self, [](SaxAdapter& adapter) { adapter.handler_.endElement(); });
        };
        sax.cdataBlock = [](void* self, const xmlChar* text, int length) {
            guard(self, [&](SaxAdapter& adapter) {
                adapter.handler_.characterData(viewOf(text, text + length));
            });
        };
        sax.characters = sax.cdataBlock;
        sax.ignorableWhitespace = sax.cdataBlock;
        sax.serror = [](void* self, auto* error) {
            guard(self, [&](SaxAdapter& adapter) { adapter.report(*error); });
        };
        return sax;
    }

    template <typename Action>
    static void guard(void* self, const Action& action)
    {
        auto& adapter = *static_cast<SaxAdapter*>(self);
        if (adapter.failure_) {
            return;
        }
        try {
            action(adapter);
        } catch (...) {
            adapter.failure_ = std::current_exception();
            adapter.stop();
        }
    }

    void stop()
    {
#if LIBXML_VERSION >= 21400
        xmlStopParser(context_.get());
#else
        // In these versions that would free the text, which the parser may go on to read.
        context_->disableSAX = 1;
        context_->instate = XML_PARSER_EOF;
#endif
    }

    void start(const xmlChar* name, int attributeCount, const xmlChar** attributes)
    {
        element_.name = viewOf(name);
        element_.location = {fileName_, firstLineOfTag()};
        element_.attributes.clear();

        // Five pointers an attribute: name, prefix, namespace, and the value's start and end.
        for (int index = 0; index < attributeCount; ++index, attributes += 5) {
            if (attributes[1] == nullptr) {
                element_.attributes.push_back(
                    {viewOf(attributes[0]), viewOf(attributes[3], attributes[4])});
            }
        }
        handler_.startElement(element_);
    }

    void startHtml(const xmlChar* name, const xmlChar** attributes)
    {
        element_ = {viewOf(name), {}, {fileName_, context_->input->line}};

        // Names and values take turns. In HTML, a bare name says yes.
        for (; attributes != nullptr && attributes[0] != nullptr; attributes += 2) {
            element_.attributes.push_back(
                {viewOf(attributes[0]), attributes[1] != nullptr ? viewOf(attributes[1]) : "true"});
        }
        handler_.startElement(element_);
    }

    /// libxml2 stands at the tag's end when it reports it.
    [[nodiscard]] int firstLineOfTag() const
    {
        const std::string_view read = viewOf(context_->input->base, context_->input->cur);
        const std::string_view tag = read.substr(std::min(read.rfind('<'), read.size()));
        return context_->input->line - static_cast<int>(std::ranges::count(tag, '\n'));
    }

    void report(const xmlError& error) const
    {
        const bool isEntity =
            error.code == XML_ERR_UNDECLARED_ENTITY || error.code == XML_WAR_UNDECLARED_ENTITY;
        const std::string cause =
            isEntity && error.str1 != nullptr
                ? "the entity " + inQuotes(error.str1) + " is not expanded: only XML's own five are"
                : std::string(trimmed(error.message != nullptr ? error.message : ""));

        if (error.level == XML_ERR_FATAL) {
            throw Error({fileName_, error.line}, "malformed XML: " + cause);
        }
        if (isEntity) {
            handler_.warn({fileName_, error.line}, cause);
        }
    }

    std::string_view fileName_;
    ElementHandler& handler_;
    std::unique_ptr<xmlParserCtxt, decltype(&xmlFreeParserCtxt)> context_{nullptr,
                                                                          xmlFreeParserCtxt};
    StartTag element_;
    std::exception_ptr failure_;
};

} // namespace

void readXml(std::string_view text, std::string_view fileName, ElementHandler& handler)
{
    SaxAdapter(fileName, handler).readXml(text);
}

void readTagSoup(std::string_view text, std::string_view fileName, ElementHandler& handler)
{
    SaxAdapter(fileName, handler).readHtml(text);
}

} // namespace scenesound::core
