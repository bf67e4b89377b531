#include "api/c/results.h"

#include <array>
#include <cstdio>

namespace scenesound::detail {

namespace {

/// Of a fixed size, so that noting a failure cannot fail.
thread_local std::array<char, 1024> lastCause{};

scenesound_result resultOf(Error::Kind kind)
{
    switch (kind) {
    case Error::Kind::Argument:
        return SCENESOUND_ERROR_ARGUMENT;
    case Error::Kind::State:
        return SCENESOUND_ERROR_STATE;
    case Error::Kind::File:
        return SCENESOUND_ERROR_FILE;
    case Error::Kind::Device:
        return SCENESOUND_ERROR_DEVICE;
    }
    return SCENESOUND_ERROR_OTHER;
}

} // namespace

scenesound_result fail(scenesound_result result, const char* cause) noexcept
{
    std::snprintf(lastCause.data(), lastCause.size(), "%s", cause);
    return result;
}

scenesound_result failByException() noexcept
{
    try {
        throw;
    } catch (const Error& error) {
        return fail(resultOf(error.kind()), error.what());
    } catch (const StaleHandle& error) {
        return fail(SCENESOUND_ERROR_STALE_HANDLE, error.what());
    } catch (const std::bad_alloc&) {
        return fail(SCENESOUND_ERROR_MEMORY, "out of memory");
    } catch (const std::exception& error) {
        return fail(SCENESOUND_ERROR_OTHER, error.what());
    } catch (...) {
        return fail(SCENESOUND_ERROR_OTHER, "a callback or a plug-in has thrown something unknown");
    }
}

} // namespace scenesound::detail

const char* scenesound_last_error()
{
    return scenesound::detail::lastCause.data();
}

const char* scenesound_describe(scenesound_result result)
{
    switch (result) {
    case SCENESOUND_OK:
        return "done";
    case SCENESOUND_ERROR_ARGUMENT:
        return "bad argument";
    case SCENESOUND_ERROR_STALE_HANDLE:
        return "stale handle";
    case SCENESOUND_ERROR_STATE:
        return "not possible in this state";
    case SCENESOUND_ERROR_FILE:
        return "a file cannot be used";
    case SCENESOUND_ERROR_DEVICE:
        return "the sound device cannot be used";
    case SCENESOUND_ERROR_MEMORY:
        return "out of memory";
    case SCENESOUND_ERROR_OTHER:
        break;
    }
    return "failed";
}

const char* scenesound_version()
{
    return SCENESOUND_VERSION;
}
