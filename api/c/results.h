#pragma once

#include "api/errors.h"

#include <scenesound.h>

namespace scenesound::detail {

/// A handle that was destroyed, or never made.
class StaleHandle : public std::runtime_error {
public:
    explicit StaleHandle(const std::string& kind)
        : std::runtime_error("the " + kind + " has been destroyed, or was never made")
    {
    }
};

/// Notes the cause for this thread, and returns the result.
scenesound_result fail(scenesound_result result, const char* cause) noexcept;

/// The same for the exception that is being handled.
scenesound_result failByException() noexcept;

/// Runs the body of a C function, which no exception may leave.
template <typename Body>
scenesound_result guarded(const Body& body) noexcept
{
    try {
        publicly(body);
        return SCENESOUND_OK;
    } catch (...) {
        return failByException();
    }
}

/// Returns the pointer. Throws an Error that names it if it is null.
template <typename Pointee>
Pointee* required(Pointee* pointer, std::string_view name)
{
    if (pointer == nullptr) {
        throw Error(Error::Kind::Argument, std::string(name) + " is NULL");
    }
    return pointer;
}

} // namespace scenesound::detail
