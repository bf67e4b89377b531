#pragma once

#include "renderer/network/osc.h"

namespace scenesound::core {

/// A datagram of the Bergen protocol: "HANDLE verb arguments", ended by a NUL or by its end.
struct BergenLine {
    /// Nothing if it has not that form.
    static std::optional<BergenLine> parse(std::string_view datagram);

    [[nodiscard]] bool isForServer() const { return handle == -1; }

    std::string text; ///< For messages.
    std::int32_t handle = 0;
    std::string verb; ///< In lower case. Older spellings such as "newtone" are "new".

    // Of "new": what is to be made, in lower case, and the handle if the client has chosen it.
    std::string kind;
    std::optional<std::int32_t> chosenHandle;

    /// The further words.
    std::vector<OscMessage::Argument> arguments;
};

} // namespace scenesound::core
