#include "scenegraph/parsers/json_tree.h"

#include "scenegraph/parsers/lexer.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace scenesound::core {
namespace {

/// Counts the lines that the parser has read, since it reports no places but those of errors.
class LineCountingIterator {
public:
    // NOLINTBEGIN(readability-identifier-naming): the library's names
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;
    // NOLINTEND(readability-identifier-naming)

    LineCountingIterator(const char* position, int& line) : position_(position), line_(&line) {}

    reference operator*() const { return *position_; }
    bool operator==(const LineCountingIterator&) const = default;

    LineCountingIterator& operator++()
    {
        if (*position_ == '\n') {
            ++*line_;
        }
        ++position_;
        return *this;
    }

private:
    const char* position_;
    int* line_;
};

constexpr std::string_view standInForNan = "0.0e-000";

/// JSON has no spelling for what is no finite number, but Python and JavaScript write theirs.
std::string withStandIns(std::string_view text)
{
    std::string result;
    while (!text.empty()) {
        std::size_t length =
            std::max<std::size_t>(std::min(text.find_first_of(" \t\r\n\",:[]{}"), text.size()), 1);
        if (text.front() == '"') {
            for (; length < text.size() && text[length] != '"'; ++length) {
                length += text[length] == '\\' ? 1U : 0U;
            }
            ++length;
        }

        const std::string_view token = text.substr(0, length);
        const bool isFinite = std::isfinite(Lexer(token, {}).acceptNumber().value_or(0));
        result += isFinite ? token : standInForNan;
        text.remove_prefix(token.size());
    }
    return result;
}

class TreeBuilder : public nlohmann::json::json_sax_t {
public:
    TreeBuilder(std::string_view fileName, const Limits& limits)
        : fileName_(fileName), limits_(limits)
    {
    }

    JsonValue build(std::string_view text)
    {
        constexpr bool isStrict = true;
        constexpr bool ignoresComments = true;
        nlohmann::json::sax_parse(LineCountingIterator(text.data(), line_),
                                  LineCountingIterator(text.data() + text.size(), line_), this,
                                  nlohmann::json::input_format_t::json, isStrict, ignoresComments);
        return std::move(root_);
    }

    bool null() override { return add(JsonValue::Kind::Null, {}); }
    bool boolean(bool truth) override { return addLiteral(truth ? "true" : "false"); }
    bool number_integer(std::int64_t number) override { return addLiteral(std::to_string(number)); }
    bool number_unsigned(std::uint64_t number) override
    {
        return addLiteral(std::to_string(number));
    }
    bool number_float(double /*number*/, const std::string& text) override
    {
        return addLiteral(text == standInForNan ? "NaN" : text);
    }
    bool string(std::string& text) override
    {
        return add(JsonValue::Kind::String, std::move(text));
    }
    bool binary(binary_t& /*bytes*/) override { return false; }

    bool start_object(std::size_t /*size*/) override { return open(JsonValue::Kind::Object); }
    bool end_object() override { return close(); }
    bool start_array(std::size_t /*size*/) override { return open(JsonValue::Kind::Array); }
    bool end_array() override { return close(); }

    bool key(std::string& text) override
    {
        key_ = std::move(text);
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override
    {
        // The library's text starts with its own code and place, and may end with much of the file.
        constexpr std::size_t longest = 200;
        std::string_view cause = error.what();
        const std::size_t dash = cause.find(" - ");
        cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
        throw Error({fileName_, line_}, "malformed JSON: " + std::string(cause.substr(0, longest)));
    }

private:
    [[nodiscard]] bool isInArray() const
    {
        return !open_.empty() && open_.back()->kind == JsonValue::Kind::Array;
    }

    bool addLiteral(std::string_view text)
    {
        if (!isInArray()) {
            return add(JsonValue::Kind::Literal, std::string(text));
        }
        open_.back()->text.append(text).push_back(' ');
        return true;
    }

    bool add(JsonValue::Kind kind, std::string text)
    {
        constexpr std::size_t valuesPerNode = 4;
        checkNodes(limits_, ++count_ / valuesPerNode, {fileName_, line_});

        JsonValue& value = open_.empty() ? root_ : open_.back()->items.emplace_back();
        value = {isInArray() ? std::string() : std::move(key_), kind, line_, std::move(text), {}};
        return true;
    }

    /// An array within an array is laid flat, as some writers group a vector's numbers so.
    bool open(JsonValue::Kind kind)
    {
        constexpr std::size_t levelsPerNode = 3;
        constexpr std::size_t envelope = 8;
        checkNesting(limits_, (std::max(open_.size(), envelope) - envelope) / levelsPerNode,
                     {fileName_, line_});

        if (kind == JsonValue::Kind::Array && isInArray()) {
            open_.push_back(open_.back());
        } else {
            add(kind, {});
            open_.push_back(open_.empty() ? &root_ : &open_.back()->items.back());
        }
        return true;
    }

    bool close()
    {
        open_.pop_back();
        return true;
    }

    std::string_view fileName_;
    const Limits& limits_;
    int line_ = 1;
    std::size_t count_ = 0;
    JsonValue root_;
    std::vector<JsonValue*> open_;
    std::string key_;
};

} // namespace

JsonValue parseJson(std::string_view text, std::string_view fileName, const Limits& limits)
{
    try {
        return TreeBuilder(fileName, limits).build(text);
    } catch (const LimitError&) {
        throw;
    } catch (const Error&) {
        return TreeBuilder(fileName, limits).build(withStandIns(text));
    }
}

} // namespace scenesound::core
