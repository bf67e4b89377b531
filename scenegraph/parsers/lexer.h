#pragma once

#include "scenegraph/diagnostics.h"

#include <optional>

namespace scenesound::core {

/// Reads the words, numbers and strings of VRML's syntax, which XML attributes share.
/// White space, commas and comments before a token are passed over.
class Lexer {
public:
    /// `start` is the place of the text's first character. Unless lines are counted, it is that of
    /// all.
    Lexer(std::string_view text, SourceLocation start, bool countsLines = true);

    /// The first character of the next token, or 0 at the end.
    [[nodiscard]] char peek();
    [[nodiscard]] bool atEnd();

    /// The place of the next token.
    [[nodiscard]] SourceLocation location();

    /// The place of the token that was read last.
    [[nodiscard]] SourceLocation previousLocation() const { return {file_, previousLine_}; }

    bool accept(char symbol);
    bool acceptWord(std::string_view keyword);

    /// The next word, or nothing if the next token is no word.
    [[nodiscard]] std::string_view peekWord();

    /// Whether the next token is a word and a `{` follows it.
    [[nodiscard]] bool atNodeType();
    [[nodiscard]] bool atNumber();

    /// Decimal or hexadecimal. A number too large for a double is infinite.
    std::optional<double> acceptNumber();

    /// About how many tokens come before the next closing bracket or brace.
    [[nodiscard]] std::size_t estimateListLength() const;

    // These throw an Error that says what was `expected` if something else comes.

    void expect(char symbol, std::string_view expected);
    std::string_view word(std::string_view expected);
    std::string string(std::string_view expected);

    /// A word that may also start with a digit, as DEF names in real files do.
    std::string_view name(std::string_view expected);

    [[noreturn]] void fail(std::string_view expected);

private:
    void skipSpace();
    void countLineEnd();
    void advance(std::size_t count);
    [[nodiscard]] std::string_view peekName();

    std::string_view rest_;
    std::string_view file_;
    int line_;
    int previousLine_;
    bool countsLines_;
};

} // namespace scenesound::core
