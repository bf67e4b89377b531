#include "services/server/errands.h"

namespace scenesound::core {

Errands::Errands() : worker_([this](const std::stop_token& stop) { run(stop); }) {}

Errands::Ticket Errands::start(std::uint64_t owner, Work work)
{
    auto ticket = std::make_shared<Claim>();
    const std::scoped_lock lock(mutex_);
    if (waiting_.weight() > nextSweep_) {
        waiting_.eraseIf([](const Errand& errand) { return errand.claim.expired(); });
        nextSweep_ = 2 * waiting_.weight();
    }
    waiting_.push(owner, {ticket, std::move(work), {}});
    hasWork_.notify_one();
    return ticket;
}

void Errands::finish()
{
    std::vector<Errand> done;
    {
        const std::scoped_lock lock(mutex_);
        done.swap(done_);
    }
    for (const Errand& errand : done) {
        if (!errand.claim.expired()) {
            errand.sequel();
        }
    }
}

void Errands::run(const std::stop_token& stop)
{
    std::unique_lock lock(mutex_);
    while (hasWork_.wait(lock, stop, [this] { return !waiting_.isEmpty(); }) &&
           !stop.stop_requested()) {
        std::optional<Errand> errand = waiting_.pop();
        if (errand && !errand->claim.expired()) {
            lock.unlock();
            errand->sequel = errand->work();
            lock.lock();
            done_.push_back(std::move(*errand));
        }
    }
}

} // namespace scenesound::core
