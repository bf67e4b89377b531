#pragma once

#include "services/server/fair_queue.h"

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace scenesound::core {

/// Does slow work on a thread of its own, for a scene thread that must not wait. Owners take turns.
class Errands {
public:
    /// An errand is given up when its ticket goes.
    struct Claim {};
    using Ticket = std::shared_ptr<Claim>;

    /// The work gives what is then to be done on the scene thread. It must not throw.
    using Sequel = std::function<void()>;
    using Work = std::function<Sequel()>;

    Errands();

    [[nodiscard]] Ticket start(std::uint64_t owner, Work work);

    /// Runs the sequels of those that are done.
    void finish();

private:
    struct Errand {
        std::weak_ptr<Claim> claim;
        Work work;
        Sequel sequel;
    };

    void run(const std::stop_token& stop);

    std::mutex mutex_;
    std::condition_variable_any hasWork_;
    FairQueue<std::uint64_t, Errand> waiting_{1};
    std::size_t nextSweep_ = 0; ///< A count of those.
    std::vector<Errand> done_;
    std::jthread worker_;
};

} // namespace scenesound::core
