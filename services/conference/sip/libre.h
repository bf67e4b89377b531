#pragma once

#include "scenegraph/diagnostics.h"

// libre's headers must be told what its own build had.
#define HAVE_INTTYPES_H
#define HAVE_STDBOOL_H
#define HAVE_INET6
#include <re.h>

#include <array>
#include <chrono>
#include <memory>
#include <system_error>

/// Ownership, text and errors for libre's C interface. All of it is for the user agent's thread.
namespace scenesound::core::libre {

struct Deleter {
    void operator()(void* object) const { mem_deref(object); }
};

template <typename Object>
using Owner = std::unique_ptr<Object, Deleter>;

inline std::string describe(int status)
{
    return std::generic_category().message(status);
}

/// Throws an Error, "`failure`: cause", unless the status is 0.
inline void check(int status, const std::string& failure)
{
    if (status != 0) {
        throw Error(failure + ": " + describe(status));
    }
}

/// Calls one of the functions that give a new object through their first argument.
template <typename Object, typename Function, typename... Arguments>
Owner<Object> make(const std::string& failure, Function function, Arguments... arguments)
{
    Object* object = nullptr;
    check(function(&object, arguments...), failure);
    return Owner<Object>(object);
}

/// Makes a member function a handler, whose last argument is the object.
template <auto Member>
struct Handler;

template <typename Class, typename Result, typename... Arguments,
          Result (Class::*Member)(Arguments...)>
struct Handler<Member> {
    // NOLINTNEXTLINE(bugprone-exception-escape): to end is safer than to unwind through libre
    static Result call(Arguments... arguments, void* object) noexcept
    {
        return (static_cast<Class*>(object)->*Member)(arguments...);
    }
};

template <auto Member>
inline constexpr auto handler = &Handler<Member>::call;

inline std::string_view textOf(const pl& text)
{
    return {text.p, text.l};
}

/// Such as "486 Busy Here".
inline std::string statusOf(const sip_msg& response)
{
    constexpr std::size_t longestReason = 80;
    return std::to_string(response.scode) + " " +
           std::string(textOf(response.reason).substr(0, longestReason));
}

inline std::string hostOf(const sa& address)
{
    std::array<char, INET6_ADDRSTRLEN> text{};
    sa_ntop(&address, text.data(), text.size());
    return text.data();
}

/// In seconds, on a clock that never goes back.
inline double now()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

} // namespace scenesound::core::libre
