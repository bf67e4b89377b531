#pragma once

#include "renderer/output/audio_device.h"

#include <scenesound/error.h>

namespace scenesound::detail {

/// The error as the library's users get it.
Error toPublic(const core::Error& error, Error::Kind kind);

/// Runs an action of the core, and turns what that throws into the public Error.
template <typename Action>
decltype(auto) publicly(const Action& action)
{
    try {
        return action();
    } catch (const core::ArgumentError& error) {
        throw toPublic(error, Error::Kind::Argument);
    } catch (const core::DeviceError& error) {
        throw toPublic(error, Error::Kind::Device);
    } catch (const core::Error& error) {
        throw toPublic(error, Error::Kind::File);
    }
}

/// Returns the value. Throws an Error that names it unless it is within its range, which NaN never
/// is.
double checked(std::string_view name, double value, double least, double most);

} // namespace scenesound::detail
