#include "api/c/engine_table.h"

#include <cstdlib>

namespace scenesound::detail {

namespace {

constexpr std::uint64_t slotCount = 1024;

struct EngineSlot {
    std::atomic<std::uint64_t> id = 0; ///< 0 unless the engine is there.
    std::atomic<int> pulls = 0;
    std::shared_ptr<SharedEngine> engine;
};

struct EngineTable {
    std::mutex mutex;
    std::uint64_t uses = 0;
    std::array<EngineSlot, slotCount> slots;
};

/// It is never destroyed, since a host's audio thread may pull until the process has ended.
EngineTable& engineTable()
{
    static auto* const table = new EngineTable;
    return *table;
}

/// The threads of an engine that the host has left running must not outlive the library's statics.
void destroyRemainingEngines()
{
    for (const EngineSlot& slot : engineTable().slots) {
        if (const std::uint64_t id = slot.id; id != 0) {
            scenesound_destroy({id});
        }
    }
}

} // namespace

scenesound_engine addEngine(std::shared_ptr<SharedEngine> engine)
{
    EngineTable& table = engineTable();
    const std::scoped_lock lock(table.mutex);
    auto* slot = std::ranges::find(table.slots, nullptr, &EngineSlot::engine);
    if (slot == table.slots.end()) {
        throw Error(Error::Kind::State,
                    "there are " + std::to_string(slotCount) + " engines already");
    }
    if (table.uses == 0) {
        std::atexit(destroyRemainingEngines);
    }

    slot->engine = std::move(engine);
    slot->id = ++table.uses * slotCount + static_cast<std::uint64_t>(slot - table.slots.begin());
    return {slot->id};
}

std::shared_ptr<SharedEngine> findEngine(scenesound_engine handle)
{
    EngineTable& table = engineTable();
    const std::scoped_lock lock(table.mutex);
    const EngineSlot& slot = table.slots[handle.id % slotCount];
    if (handle.id == 0 || slot.id != handle.id) {
        throw StaleHandle("engine");
    }
    return slot.engine;
}

void removeEngine(scenesound_engine handle)
{
    EngineTable& table = engineTable();
    EngineSlot& slot = table.slots[handle.id % slotCount];
    if (std::uint64_t expected = handle.id;
        handle.id == 0 || !slot.id.compare_exchange_strong(expected, 0)) {
        throw StaleHandle("engine");
    }

    // A pull that began before that line may still be at work. None that begins later can.
    while (slot.pulls != 0) {
        std::this_thread::yield();
    }

    std::unique_lock lock(table.mutex);
    const std::shared_ptr<SharedEngine> engine = std::move(slot.engine);
    lock.unlock();
    engine->close();
}

scenesound_result pullFromEngine(scenesound_engine handle, float* samples,
                                 std::size_t frames) noexcept
{
    EngineSlot& slot = engineTable().slots[handle.id % slotCount];
    scenesound_result result = SCENESOUND_OK;

    ++slot.pulls;
    if (handle.id == 0 || slot.id != handle.id) {
        result =
            fail(SCENESOUND_ERROR_STALE_HANDLE, "the engine has been destroyed, or was never made");
    } else if (samples == nullptr && frames > 0) {
        result = fail(SCENESOUND_ERROR_ARGUMENT, "samples is NULL");
    } else if (slot.engine->parts().hosted().output() != Output::Pulled) {
        result = fail(SCENESOUND_ERROR_STATE, "pulling needs SCENESOUND_OUTPUT_PULLED");
    } else {
        slot.engine->pull(samples, frames);
    }
    --slot.pulls;
    return result;
}

} // namespace scenesound::detail
