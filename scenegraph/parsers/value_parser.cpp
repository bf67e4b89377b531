#include "scenegraph/parsers/value_parser.h"

#include "scenegraph/text.h"

#include <algorithm>
#include <cmath>
#include <type_traits>

namespace scenesound::core {
namespace {

constexpr std::size_t longList = 1 << 14;

std::optional<bool> acceptTruthValue(Lexer& lexer)
{
    const std::string_view word = lexer.peekWord();
    const std::string spelling = lowerCase(word);
    if (spelling != "true" && spelling != "false") {
        return std::nullopt;
    }
    lexer.acceptWord(word);
    return spelling == "true";
}

/// Reads the scalars of one value and makes the value of them.
class ValueReader {
public:
    /// With `isList`, a multiple value has any number of elements, as it has between brackets.
    ValueReader(Lexer& lexer, FieldType type, bool isList)
        : lexer_(lexer), type_(type), isList_(isList), location_(lexer.location())
    {
    }

    FieldValue read()
    {
        switch (type_.scalar()) {
        case Scalar::Bool:
            return singleOrAll<bool>(readScalars<std::int32_t>());
        case Scalar::Int32:
            return singleOrAll<std::int32_t>(readScalars<std::int32_t>());
        case Scalar::Float:
            return readNumbers<float>();
        case Scalar::Double:
            return readNumbers<double>();
        case Scalar::String:
            return singleOrAll<std::string>(readScalars<std::string>());
        case Scalar::Image:
            isList_ = true;
            return readScalars<std::int32_t>();
        case Scalar::Node:
            break;
        }
        throw Error(location_, "nodes cannot be given here");
    }

    /// Why the value cannot be used, or nothing.
    [[nodiscard]] const std::string& fault() const { return fault_; }

private:
    template <typename Single, typename Array>
    FieldValue singleOrAll(Array scalars)
    {
        if (type_.isMultiple) {
            return scalars;
        }
        return static_cast<Single>(std::move(scalars.at(0)));
    }

    template <typename Number>
    FieldValue readNumbers()
    {
        Tuple tuple{};
        if (type_.isMultiple || type_.scalarsPerElement() > tuple.size()) {
            return readScalars<Number>();
        }
        std::ranges::copy(readScalars<double>(), tuple.begin());
        return type_.scalarsPerElement() == 1 ? FieldValue(tuple[0]) : FieldValue(tuple);
    }

    template <typename Stored>
    std::vector<Stored> readScalars()
    {
        const std::size_t perElement = type_.scalarsPerElement();
        std::vector<Stored> scalars;
        while ((isList_ || scalars.size() < perElement) && acceptScalar(scalars)) {
            // Counting the rest of a long list costs less than copying it again and again.
            if (std::is_arithmetic_v<Stored> && scalars.size() == longList) {
                scalars.reserve(longList + lexer_.estimateListLength());
            }
        }

        if (skipLiterals(lexer_)) {
            fault_ = "it is no " + type_.name();
            scalars.resize(perElement);
        } else if (!isList_ && scalars.size() < perElement) {
            failAsIncomplete(scalars.size());
        }

        // Exporters do cut a long list short. The whole elements are worth keeping.
        scalars.resize(scalars.size() - scalars.size() % perElement);
        scalars.shrink_to_fit();
        return scalars;
    }

    [[noreturn]] void failAsIncomplete(std::size_t count)
    {
        if (count == 0) {
            lexer_.fail("a value of type " + type_.name());
        }
        throw Error(location_, "a value of type " + type_.name() + " needs " +
                                   std::to_string(type_.scalarsPerElement()) +
                                   " numbers, but this has " + std::to_string(count));
    }

    bool acceptScalar(Strings& strings)
    {
        if (lexer_.peek() != '"') {
            return false;
        }
        strings.push_back(lexer_.string("a string"));
        return true;
    }

    template <typename Number>
    bool acceptScalar(std::vector<Number>& numbers)
    {
        if (std::is_integral_v<Number> && type_.element == Element::Bool) {
            const auto truth = acceptTruthValue(lexer_);
            if (truth) {
                numbers.push_back(*truth ? 1 : 0);
            }
            return truth.has_value();
        }

        const auto number = lexer_.acceptNumber();
        if (number) {
            numbers.push_back(narrow<Number>(*number));
        }
        return number.has_value();
    }

    template <typename Number>
    Number narrow(double number)
    {
        // Pixels are unsigned, so integers wrap round.
        constexpr double largest =
            std::is_integral_v<Number> ? 0xffffffff : double{std::numeric_limits<float>::max()};
        if (!(std::abs(number) <= largest)) {
            fault_ = toText(number) + " is not a usable number";
            return 0;
        }
        if constexpr (std::is_integral_v<Number>) {
            return static_cast<Number>(static_cast<std::int64_t>(number));
        } else {
            return static_cast<Number>(number);
        }
    }

    Lexer& lexer_;
    FieldType type_;
    bool isList_;
    SourceLocation location_;
    std::string fault_;
};

} // namespace

FieldValue readValue(Lexer& lexer, FieldType type)
{
    const SourceLocation location = lexer.location();
    const bool isBracketed = lexer.accept('[');

    ValueReader reader(lexer, type, isBracketed && type.isMultiple);
    FieldValue value = reader.read();
    if (isBracketed) {
        lexer.expect(']', "another value or ']'");
    }
    if (!reader.fault().empty()) {
        throw UnusableValue(location, reader.fault());
    }
    return value;
}

FieldValue readAttributeValue(std::string_view text, FieldType type, SourceLocation location)
{
    if (type.element == Element::String) {
        if (!type.isMultiple) {
            return std::string(text);
        }
        const std::string_view bare = trimmed(text);
        if (!bare.empty() && !bare.starts_with('"')) {
            return Strings{std::string(bare)};
        }
    }

    Lexer lexer(text, location);
    ValueReader reader(lexer, type, type.isMultiple);
    FieldValue value = reader.read();
    if (!lexer.atEnd()) {
        lexer.fail("a value of type " + type.name());
    }
    if (!reader.fault().empty()) {
        throw UnusableValue(location, reader.fault());
    }
    return value;
}

bool skipLiterals(Lexer& lexer)
{
    for (bool hasSkipped = false;; hasSkipped = true) {
        if (lexer.peek() == '"') {
            lexer.string("a string");
        } else if (!lexer.acceptNumber() && !acceptTruthValue(lexer).has_value()) {
            return hasSkipped;
        }
    }
}

} // namespace scenesound::core
