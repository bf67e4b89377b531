#include "api/errors.h"

namespace scenesound::detail {

Error toPublic(const core::Error& error, Error::Kind kind)
{
    const auto& [file, line, text] = error.message();
    const std::string place = line > 0 ? file + ":" + std::to_string(line) : file;
    return {kind, place.empty() ? text : place + ": " + text};
}

double checked(std::string_view name, double value, double least, double most)
{
    if (value >= least && value <= most) {
        return value;
    }
    throw Error(Error::Kind::Argument, std::string(name) + " must be from " + core::toText(least) +
                                           " to " + core::toText(most) + ", and is " +
                                           core::toText(value));
}

} // namespace scenesound::detail
