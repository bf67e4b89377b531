#include "api/settings_layout.h"

#include <scenesound/engine.h>

namespace scenesound::detail {

Settings completeSettings(const Settings& given, std::size_t size)
{
    if (size == sizeof(Settings)) {
        return given;
    }

    // The first release ended with the crossfade.
    if (size <= offsetOf(&Settings::crossfade) || size > sizeof(Settings)) {
        throw Error(Error::Kind::Argument,
                    "the program is built with the headers of a later scenesound than " +
                        std::string(version()) + ", or with another C++ library");
    }

    Settings settings;
    const auto copyIfGiven = [&](auto field) {
        if (offsetOf(field) < size) {
            settings.*field = given.*field;
        }
    };
    std::apply([&](auto... fields) { (copyIfGiven(fields), ...); }, settingsFields);
    return settings;
}

} // namespace scenesound::detail
