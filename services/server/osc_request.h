#pragma once

#include "services/server/remote_arguments.h"
#include "services/server/server_parts.h"

namespace scenesound::core {

/// A part of an OSC address, between two slashes.
class OscPart {
public:
    explicit OscPart(std::string_view text);

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] bool hasWildcards() const { return hasWildcards_; }

    [[nodiscard]] bool fits(const char* word) const
    {
        return hasWildcards_ ? matchesOscPattern(text_, word) : text_ == word;
    }

private:
    std::string text_;
    bool hasWildcards_;
};

/// One OSC message of a client.
struct OscRequest {
    /// Whether the address starts with these parts and has so many more.
    [[nodiscard]] bool isUnder(std::initializer_list<const char*> start, std::size_t more) const;

    [[nodiscard]] RemoteArguments arguments() const { return RemoteArguments(message.arguments); }

    /// Those of the owner's sources that a part with wildcards stands for. Each that must be
    /// looked at counts as a message. Throws an Error if that passes the client's rate.
    [[nodiscard]] std::vector<std::string> handlesFitting(const OscPart& part,
                                                          RemoteClient& owner) const;

    /// With the prefix that the message had.
    void reply(const std::string& address, const std::vector<OscValue>& values,
               std::uint16_t usualPort = 0) const;

    ServerParts& server;
    RemoteClient& client;
    const ClientIdentity& identity;
    Requester& requester;
    const OscMessage& message;
    std::span<const OscPart> parts; ///< Without the client's name.
};

/// What a client with this identity puts before its addresses.
std::string oscPrefixOf(const ClientIdentity& identity);

} // namespace scenesound::core
