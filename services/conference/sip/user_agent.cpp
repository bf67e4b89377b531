#include "services/conference/user_agent.h"

#include "services/conference/sip/switchboard.h"

#include <future>
#include <mutex>
#include <thread>
#include <utility>

namespace scenesound::core {

namespace {

/// In milliseconds. The interval with calls adds to their delay.
constexpr std::uint64_t agentIntervalInCalls = 2;
constexpr std::uint64_t agentIntervalAtRest = 10;

/// In seconds: enough for a BYE to be sent twice.
constexpr double agentFarewellTime = 0.7;

/// libre, with an event loop for the present thread.
class LibreThread {
public:
    LibreThread()
    {
        libre::check(libre_init(), "cannot start libre");
        libre::check(re_thread_init(), "cannot start libre");
    }

    LibreThread(const LibreThread&) = delete;
    LibreThread& operator=(const LibreThread&) = delete;

    ~LibreThread()
    {
        re_thread_close();
        libre_close();
    }
};

void requireReach(const Endpoint& local, const SipAddress& remote)
{
    if (isLoopbackHost(local.host) && !isLoopbackHost(remote.server.host)) {
        throw ArgumentError(remote.uri() + " is out of reach from " + local.host +
                            ": give --bind an address of this machine on its network");
    }
}

} // namespace

/// The thread, and the two queues that lead to it and back.
class UserAgent::Worker {
public:
    using Order = std::function<void(Switchboard&)>;

    Worker(AgentSettings settings, AgentSound sound)
        : settings_(std::move(settings)), sound_(std::move(sound)), returnPath_(sound_.returned)
    {
    }

    [[nodiscard]] const AgentSettings& settings() const { return settings_; }

    /// Returns the agent's address once it listens, or throws why it cannot.
    std::string start()
    {
        std::future<std::string> address = started_.get_future();
        thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
        return address.get();
    }

    void order(Order order)
    {
        const std::scoped_lock lock(mutex_);
        orders_.push_back(std::move(order));
    }

    void setMuted(bool isMuted)
    {
        order([this, isMuted](Switchboard&) { returnPath_.setMuted(isMuted); });
    }

    std::vector<CallNews> takeNews()
    {
        const std::scoped_lock lock(mutex_);
        return std::exchange(news_, {});
    }

private:
    void run(const std::stop_token& stop)
    {
        std::optional<LibreThread> library;
        try {
            library.emplace();
            switchboard_.emplace(settings_, sound_, returnPath_,
                                 [this](CallNews news) { tell(std::move(news)); });
            started_.set_value(switchboard_->uri());
        } catch (...) {
            started_.set_exception(std::current_exception());
            return;
        }

        stop_ = stop;
        tmr_start(&timer_, 0, libre::handler<&Worker::tick>, this);
        if (const int status = re_main(nullptr); status != 0) {
            tell(AgentFailure{"the network has failed: " + libre::describe(status)});
        }
        tmr_cancel(&timer_);
        switchboard_.reset();
    }

    void tick()
    {
        Switchboard& switchboard = switchboard_.value();
        try {
            for (const Order& order : takeOrders()) {
                order(switchboard);
            }
            switchboard.attend();
        } catch (const Error& error) {
            tell(AgentFailure{error.what()});
        }

        if (stop_.stop_requested()) {
            switchboard.close();
            farewellEnd_ = farewellEnd_.value_or(libre::now() + agentFarewellTime);
            if (switchboard.isClosed() || libre::now() > *farewellEnd_) {
                re_cancel();
            }
        }
        tmr_start(&timer_, switchboard.hasCalls() ? agentIntervalInCalls : agentIntervalAtRest,
                  libre::handler<&Worker::tick>, this);
    }

    std::vector<Order> takeOrders()
    {
        const std::scoped_lock lock(mutex_);
        return std::exchange(orders_, {});
    }

    void tell(CallNews news)
    {
        if (!std::holds_alternative<AgentNotice>(news) || notices_.admits(libre::now())) {
            const std::scoped_lock lock(mutex_);
            news_.push_back(std::move(news));
        }
    }

    AgentSettings settings_;
    AgentSound sound_;
    std::promise<std::string> started_;

    std::mutex mutex_;
    std::vector<Order> orders_;
    std::vector<CallNews> news_;

    // The thread's own.
    ReturnPath returnPath_;
    std::optional<Switchboard> switchboard_;
    RateLimit notices_{1, 20};
    tmr timer_{};
    std::stop_token stop_;
    std::optional<double> farewellEnd_;

    std::jthread thread_; ///< The last, so that it ends first.
};

UserAgent::UserAgent(const AgentSettings& settings, const AgentSound& sound)
    : worker_(std::make_shared<Worker>(settings, sound))
{
    if (settings.account) {
        requireReach(settings.local, settings.account->address);
    }
    uri_ = worker_->start();
}

UserAgent::~UserAgent() = default;

CallId UserAgent::call(const SipAddress& callee)
{
    requireReach(worker_->settings().local, callee);
    const CallId id = newCallId();
    worker_->order([id, callee](Switchboard& switchboard) { switchboard.dial(id, callee); });
    return id;
}

void UserAgent::hangUp(CallId call)
{
    worker_->order([call](Switchboard& switchboard) { switchboard.hangUp(call); });
}

void UserAgent::setMuted(bool isMuted)
{
    worker_->setMuted(isMuted);
}

std::vector<CallNews> UserAgent::takeNews()
{
    return worker_->takeNews();
}

} // namespace scenesound::core
