#pragma once

#include "api/c/results.h"
#include "api/c/shared_engine.h"

namespace scenesound::detail {

// The engines that C handles stand for. A handle names a slot and a use of it, so an old one is
// known for what it is. Any thread.

/// Throws an Error if there are too many.
scenesound_engine addEngine(std::shared_ptr<SharedEngine> engine);

/// Throws a StaleHandle.
std::shared_ptr<SharedEngine> findEngine(scenesound_engine handle);

/// Waits until no pull is under way, and closes it. Throws a StaleHandle.
void removeEngine(scenesound_engine handle);

/// Never allocates, locks or waits, unless it fails.
scenesound_result pullFromEngine(scenesound_engine handle, float* samples,
                                 std::size_t frames) noexcept;

/// Runs the body of a C function on an engine, in its turn.
template <typename Body>
scenesound_result withEngine(scenesound_engine handle, const Body& body) noexcept
{
    return guarded([&] {
        const std::shared_ptr<SharedEngine> engine = findEngine(handle);
        SharedEngine::Lock held = engine->lock();
        body(*engine);
        engine->runCallbacks(held);
    });
}

template <typename Body>
scenesound_result withSource(scenesound_source handle, const Body& body) noexcept
{
    return withEngine(handle.engine,
                      [&](SharedEngine& engine) { body(engine.sources().source(handle.id)); });
}

} // namespace scenesound::detail
