#include "nodes/scripting/duktape/sandbox.h"

#include <cstdlib>
#include <ctime>

namespace scenesound::core {
namespace {

/// All scripts together may hold this many times what one may.
constexpr std::size_t mostFullAccounts = 8;

/// The processor's time, unlike the wall's, does not depend on what else the machine does. But it
/// is slow to ask for, so it is only looked at this often.
constexpr std::chrono::milliseconds lookInterval{5};

std::chrono::nanoseconds readClock(clockid_t clock)
{
    timespec time{};
    clock_gettime(clock, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

std::chrono::nanoseconds wallTime()
{
#ifdef CLOCK_MONOTONIC_COARSE
    return readClock(CLOCK_MONOTONIC_COARSE);
#else
    return readClock(CLOCK_MONOTONIC);
#endif
}

/// SplitMix64 (Steele, Lea and Flood, 2014).
std::uint64_t nextRandomBits(std::uint64_t& state)
{
    std::uint64_t bits = state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

} // namespace

/// Stands before each block that Duktape gets.
struct alignas(std::max_align_t) Sandbox::Header {
    Account* account;
    std::size_t size : 63;
    bool isWatched : 1;
};

Sandbox::Sandbox(Scene& scene, const ScriptSettings& settings,
                 std::function<void(HeapAddress)> forget)
    : scene_(scene), settings_(settings), forget_(std::move(forget))
{
    static constexpr auto self = [](void* hooks) {
        return static_cast<Sandbox*>(static_cast<DuktapeHooks*>(hooks));
    };
    context_ = duk_create_heap(
        [](void* hooks, duk_size_t size) { return self(hooks)->reallocate(nullptr, size); },
        [](void* hooks, void* block, duk_size_t size) {
            return self(hooks)->reallocate(block, size);
        },
        [](void* hooks, void* block) { self(hooks)->reallocate(block, 0); },
        static_cast<DuktapeHooks*>(this), nullptr);
    if (context_ == nullptr) {
        throw ScriptError("there is no memory for scripts");
    }
}

Sandbox::~Sandbox()
{
    duk_destroy_heap(context_);
}

Sandbox::Account& Sandbox::openAccount()
{
    return accounts_.emplace_back(Account{0, nextRandomBits(settings_.seed)});
}

void Sandbox::run(duk_context* thread, Account& account, const std::function<void()>& work)
{
    account_ = &account;
    chargedBytes_ = 0;
    hasRefusedMemory_ = false;
    isOverdue_ = false;
    processorTimeAtStart_.reset();
    nextLook_ = wallTime() + lookInterval;
    utcOffset = settings_.utcOffset;

    const auto callWork = [](duk_context* /*thread*/, void* function) -> duk_ret_t {
        (*static_cast<const std::function<void()>*>(function))();
        return 0;
    };
    isRunning_ = true;
    const duk_int_t status =
        duk_safe_call(thread, callWork, const_cast<std::function<void()>*>(&work), 0, 1);
    if (status != DUK_EXEC_SUCCESS || isOverdue_) {
        fail(thread);
    }
    isRunning_ = false;
    duk_pop(thread);
}

void Sandbox::fail(duk_context* thread)
{
    // What was thrown may have code of its own for turning into text, so the clock still runs.
    constexpr std::size_t longest = 300;
    std::string text(std::string_view(duk_safe_to_string(thread, -1)).substr(0, longest));
    duk_pop(thread);
    isRunning_ = false;

    if (hasRefusedMemory_) {
        throw RunawayScript("it needs more than the limit of " +
                            std::to_string(scene_.limits().scriptMebibytes) +
                            " MiB (--max-script-memory)");
    }
    if (isOverdue_) {
        ++runawayCount_;
        throw RunawayScript("one call has run for longer than the limit of " +
                            toText(scene_.limits().scriptSeconds) + " s (--max-script-time)");
    }
    throw ScriptError(text);
}

/// A scene with hundreds of endless loops must not get the whole time for each.
double Sandbox::allowedSeconds() const
{
    constexpr int patience = 2;
    const double limit = scene_.limits().scriptSeconds;
    return runawayCount_ < patience ? limit : limit / (runawayCount_ * runawayCount_);
}

bool Sandbox::isOverdue()
{
    if (!isRunning_ || isOverdue_ || wallTime() < nextLook_) {
        return isRunning_ && isOverdue_;
    }
    nextLook_ = wallTime() + lookInterval;

    const std::chrono::nanoseconds now = readClock(CLOCK_THREAD_CPUTIME_ID);
    if (!processorTimeAtStart_) {
        processorTimeAtStart_ = now;
    }
    isOverdue_ = now - *processorTimeAtStart_ > std::chrono::duration<double>(allowedSeconds());
    return isOverdue_;
}

double Sandbox::millisecondsSince1970()
{
    return scene_.events().now() * 1000;
}

double Sandbox::random()
{
    return static_cast<double>(nextRandomBits(account_->randomState) >> 11) * 0x1p-53;
}

std::size_t Sandbox::allowedBytes() const
{
    return scene_.limits().scriptMebibytes << 20;
}

bool Sandbox::hasRoomFor(std::size_t growth) const
{
    return growth <= allowedBytes() && account_->bytes + growth <= allowedBytes() &&
           totalBytes_ + growth <= mostFullAccounts * allowedBytes();
}

void Sandbox::charge(std::size_t bytes)
{
    chargedBytes_ += bytes;
    if (chargedBytes_ > allowedBytes()) {
        hasRefusedMemory_ = true;
        throw Error("out of memory");
    }
}

void Sandbox::watch(HeapAddress object)
{
    (static_cast<Header*>(object) - 1)->isWatched = true;
}

/// As realloc does it; a size of 0 frees. A block counts for the script that last changed it.
void* Sandbox::reallocate(void* block, std::size_t size)
{
    Header* header = block != nullptr ? static_cast<Header*>(block) - 1 : nullptr;
    const Header former = header != nullptr ? *header : Header{account_, 0, false};
    const std::size_t total = size > 0 ? size + sizeof(Header) : 0;

    if (isRunning_ && total > former.size && !hasRoomFor(total - former.size)) {
        hasRefusedMemory_ = true;
        return nullptr;
    }

    if (total == 0) {
        if (former.isWatched) {
            forget_(block);
        }
        std::free(header);
        header = nullptr;
    } else {
        header = static_cast<Header*>(std::realloc(header, total));
        if (header == nullptr) {
            return nullptr;
        }
        *header = {account_, total & (SIZE_MAX >> 1), false};
    }

    former.account->bytes -= former.size;
    account_->bytes += total;
    totalBytes_ = totalBytes_ - former.size + total;
    return header != nullptr ? header + 1 : nullptr;
}

} // namespace scenesound::core
