#pragma once

#include <scenesound/error.h>

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

namespace scenesound::core {

/// A place in a scene file. The Scene owns the file's name. Line 0 means the file as a whole.
struct SourceLocation {
    std::string_view file;
    int line = 0;
};

/// A failure whose text is fit to show to the user.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& text);
    Error(SourceLocation where, const std::string& text);

    [[nodiscard]] const Message& message() const { return message_; }

private:
    Message message_;
};

/// A request that does not fit the scene, such as one for a node that is not there.
class ArgumentError : public Error {
public:
    using Error::Error;
};

/// Collects warnings, each once. For the scene thread only.
class Diagnostics {
public:
    using Handler = std::function<void(const Message&)>;

    explicit Diagnostics(Handler handler = {});

    void warn(SourceLocation where, std::string text);

    /// Passes on what a script prints, up to a bound. Without a printer it is dropped.
    void print(SourceLocation where, std::string_view text);
    void setPrinter(Handler printer) { printer_ = std::move(printer); }

    [[nodiscard]] const std::vector<Message>& warnings() const { return warnings_; }

private:
    Handler handler_;
    Handler printer_;
    std::size_t printedLines_ = 0;
    std::vector<Message> warnings_;
    std::unordered_set<std::string> seen_;
};

/// Text from a scene as a message shows it: in single quotes, and cut short if it is long.
std::string inQuotes(std::string_view text);

/// A number as a message shows it, to five significant digits.
std::string toText(double number);

/// A number of bytes as a message shows it, such as "65.3 MiB".
std::string toSizeText(std::uint64_t bytes);

} // namespace scenesound::core
