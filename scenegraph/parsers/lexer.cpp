#include "scenegraph/parsers/lexer.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <limits>

namespace scenesound::core {
namespace {

/// Text that was copied from a web page is full of these.
constexpr std::string_view noBreakSpace = "\u00a0";

bool isDigit(char letter)
{
    return letter >= '0' && letter <= '9';
}

bool startsNumber(char letter)
{
    return isDigit(letter) || letter == '-' || letter == '+' || letter == '.';
}

bool belongsToName(char letter)
{
    static constexpr auto table = [] {
        std::array<bool, 256> belongs{};
        std::fill(belongs.begin() + '!', belongs.end(), true);
        for (const char delimiter : std::string_view("\"#',.[\\]{}\x7f")) {
            belongs[static_cast<unsigned char>(delimiter)] = false;
        }
        return belongs;
    }();
    return table[static_cast<unsigned char>(letter)];
}

/// Nearly all numbers in a mesh are a few digits and a point. Those digits and their power of ten
/// are both exact in a double, so one division rounds correctly (Clinger, 1990).
/// Returns how many characters the number has, or 0 if it is of another kind.
std::size_t readShortDecimal(std::string_view text, double& magnitude)
{
    static constexpr std::array powersOfTen{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                            1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    std::size_t length = 0;
    std::uint64_t digits = 0;
    const auto readDigits = [&] {
        const std::size_t first = length;
        for (; length < text.size() && isDigit(text[length]); ++length) {
            digits = 10 * digits + static_cast<std::uint64_t>(text[length] - '0');
        }
        return length - first;
    };

    const std::size_t wholeDigits = readDigits();
    std::size_t places = 0;
    if (length < text.size() && text[length] == '.') {
        ++length;
        places = readDigits();
    }

    const bool goesOn =
        length < text.size() && (belongsToName(text[length]) || text[length] == '#');
    if (goesOn || wholeDigits + places == 0 || wholeDigits + places >= powersOfTen.size()) {
        return 0;
    }
    magnitude = static_cast<double>(static_cast<std::int64_t>(digits)) / powersOfTen[places];
    return length;
}

/// Microsoft's C library used to print "1.#QNAN0" and "-1.#INF00", and exporters wrote that.
std::size_t readMicrosoftSpelling(std::string_view text, double& magnitude)
{
    for (const std::string_view spelling : {"1.#IND", "1.#INF", "1.#QNAN", "1.#SNAN"}) {
        if (!text.starts_with(spelling)) {
            continue;
        }
        const std::size_t end =
            std::min(text.find_first_not_of("0e+", spelling.size()), text.size());
        if (end == text.size() || !belongsToName(text[end])) {
            magnitude = spelling.ends_with("INF") ? std::numeric_limits<double>::infinity()
                                                  : std::numeric_limits<double>::quiet_NaN();
            return end;
        }
    }
    return 0;
}

/// Reads a number without a sign from the front of `text`; returns how many characters it has.
std::size_t readMagnitude(std::string_view text, double& magnitude)
{
    const char* const first = text.data();
    const char* const last = first + text.size();

    if (text.starts_with("0x") || text.starts_with("0X")) {
        std::uint64_t bits = 0;
        const auto [end, error] = std::from_chars(first + 2, last, bits, 16);
        magnitude = static_cast<double>(bits);
        return error == std::errc() ? static_cast<std::size_t>(end - first) : 0;
    }

    const auto [end, error] = std::from_chars(first, last, magnitude);
    const std::string_view digits(first, end);
    if (end != last && *end == '#') {
        return std::max(digits.size(), readMicrosoftSpelling(text, magnitude));
    }
    if (error == std::errc::result_out_of_range) {
        const bool isTiny = digits.find('-') != std::string_view::npos;
        magnitude = isTiny ? 0 : std::numeric_limits<double>::infinity();
    }

    // "inf" and "nan" are numbers, but "info" is a field.
    const bool isSpeltOut = !digits.empty() && !startsNumber(digits.front());
    return isSpeltOut && end != last && belongsToName(*end) ? 0 : digits.size();
}

} // namespace

Lexer::Lexer(std::string_view text, SourceLocation start, bool countsLines)
    : rest_(text), file_(start.file), line_(start.line), previousLine_(start.line),
      countsLines_(countsLines && start.line > 0)
{
}

char Lexer::peek()
{
    return atEnd() ? '\0' : rest_.front();
}

bool Lexer::atEnd()
{
    skipSpace();
    return rest_.empty();
}

SourceLocation Lexer::location()
{
    return atEnd() ? previousLocation() : SourceLocation{file_, line_};
}

bool Lexer::accept(char symbol)
{
    if (peek() != symbol) {
        return false;
    }
    advance(1);
    return true;
}

bool Lexer::acceptWord(std::string_view keyword)
{
    if (peek() != keyword.front() || peekName() != keyword) {
        return false;
    }
    advance(keyword.size());
    return true;
}

std::string_view Lexer::peekWord()
{
    return startsNumber(peek()) ? std::string_view() : peekName();
}

bool Lexer::atNodeType()
{
    const std::size_t length = peekWord().size();
    Lexer ahead = *this;
    ahead.advance(length);
    return length > 0 && ahead.peek() == '{';
}

bool Lexer::atNumber()
{
    skipSpace();
    return Lexer(*this).acceptNumber().has_value();
}

std::optional<double> Lexer::acceptNumber()
{
    const char first = peek();
    const std::size_t signLength = first == '-' || first == '+' ? 1 : 0;

    double magnitude = 0;
    std::size_t length = readShortDecimal(rest_.substr(signLength), magnitude);
    if (length == 0) {
        length = readMagnitude(rest_.substr(signLength), magnitude);
    }
    if (length == 0) {
        return std::nullopt;
    }
    advance(signLength + length);
    return first == '-' ? -magnitude : magnitude;
}

std::size_t Lexer::estimateListLength() const
{
    // Piece by piece, as a search for either symbol alone could run through the whole file.
    constexpr std::size_t pieceSize = 1 << 14;
    const auto separates = [](char letter) { return letter <= ' ' || letter == ','; };

    std::size_t count = 0;
    for (std::size_t start = 0; start < rest_.size(); start += pieceSize) {
        const std::string_view piece = rest_.substr(start, pieceSize + 1);
        const std::size_t end = std::min({piece.find(']'), piece.find('}'), piece.size()});
        for (std::size_t index = 1; index < end; ++index) {
            count += static_cast<unsigned>(separates(piece[index - 1])) &
                     static_cast<unsigned>(!separates(piece[index]));
        }
        if (end < piece.size()) {
            break;
        }
    }
    return count;
}

void Lexer::expect(char symbol, std::string_view expected)
{
    if (!accept(symbol)) {
        fail(expected);
    }
}

std::string_view Lexer::word(std::string_view expected)
{
    if (peekWord().empty()) {
        fail(expected);
    }
    return name(expected);
}

std::string_view Lexer::name(std::string_view expected)
{
    const std::string_view text = peekName();
    if (text.empty()) {
        fail(expected);
    }
    advance(text.size());
    return text;
}

std::string Lexer::string(std::string_view expected)
{
    expect('"', expected);
    const SourceLocation opening = previousLocation();

    std::string text;
    while (!rest_.empty() && rest_.front() != '"') {
        if (rest_.starts_with("\\\"") || rest_.starts_with("\\\\")) {
            rest_.remove_prefix(1);
        }
        countLineEnd();
        text += rest_.front();
        rest_.remove_prefix(1);
    }
    if (rest_.empty()) {
        throw Error(opening, "the string that starts here has no closing quote");
    }
    advance(1);
    return text;
}

void Lexer::fail(std::string_view expected)
{
    std::string found = "the end of the text";
    if (!atEnd()) {
        found = inQuotes(rest_.substr(0, std::max<std::size_t>(peekName().size(), 1)));
    }
    throw Error(location(), "expected " + std::string(expected) + ", found " + found);
}

void Lexer::skipSpace()
{
    while (!rest_.empty()) {
        const char letter = rest_.front();
        if (letter == ' ' || letter == ',') {
            rest_.remove_prefix(1);
        } else if (letter == '#') {
            rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
        } else if (static_cast<unsigned char>(letter) < ' ') {
            countLineEnd();
            rest_.remove_prefix(1);
        } else if (rest_.starts_with(noBreakSpace)) {
            rest_.remove_prefix(noBreakSpace.size());
        } else {
            return;
        }
    }
}

/// A line ends with LF, with CR LF, or with a lone CR.
void Lexer::countLineEnd()
{
    const char letter = rest_.front();
    if (countsLines_ && (letter == '\n' || (letter == '\r' && !rest_.starts_with("\r\n")))) {
        ++line_;
    }
}

void Lexer::advance(std::size_t count)
{
    previousLine_ = line_;
    rest_.remove_prefix(count);
}

std::string_view Lexer::peekName()
{
    skipSpace();
    const std::string_view name(rest_.begin(), std::ranges::find_if_not(rest_, belongsToName));
    return name.substr(0, name.find(noBreakSpace));
}

} // namespace scenesound::core
