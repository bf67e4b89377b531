#pragma once

#include <scenesound/export.h>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace scenesound {

/// Something to tell the user, with the place in a file that it concerns, if any. The text may
/// quote an untrusted scene, control characters included.
struct Message {
    std::string file;
    int line = 0;
    std::string text;

    /// "file:line: severity: text", less the parts that are unknown.
    [[nodiscard]] std::string format(std::string_view severity) const
    {
        std::string place = file.empty() ? "scenesound" : file;
        if (line > 0) {
            place.append(":").append(std::to_string(line));
        }
        return place.append(": ").append(severity).append(": ").append(text);
    }
};

/// What the library throws. `what()` names the cause, after the file and the line if it has any.
class SCENESOUND_API Error : public std::runtime_error {
public:
    enum class Kind : std::uint8_t {
        Argument, ///< A value is out of range, or does not fit the scene.
        State,    ///< The call does not suit the engine's output, or comes at the wrong moment.
        File,     ///< A file cannot be read or written, or a scene goes past a limit.
        Device,   ///< No sound device could be opened, or it has failed.
    };

    Error(Kind kind, const std::string& text) : std::runtime_error(text), kind_(kind) {}

    [[nodiscard]] Kind kind() const noexcept { return kind_; }

private:
    Kind kind_;
};

} // namespace scenesound
