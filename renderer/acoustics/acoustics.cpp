#include "renderer/acoustics/acoustics.h"

namespace scenesound::core {
namespace {

// In seconds: how often at most.
constexpr double tracingInterval = 0.05;
constexpr double surveyInterval = 0.1;

// In seconds of the budget: how much may be saved up, and how much new sources may borrow.
constexpr double mostSavings = 0.01;
constexpr double mostDebt = 0.25;

/// Of the budget: what surveys may take, and what changing geometry may.
constexpr double shareOfUpkeep = 1.0 / 3;

/// Tessellating a triangle and sorting it into a tree takes about as long as so many rays.
constexpr double raysPerTriangle = 4;

/// For one source, which is enough for a shoebox, and for all together.
constexpr std::size_t mostEchoesOfSource = 28;
constexpr std::size_t mostEchoesInAll = 1024;

} // namespace

Acoustics::Acoustics(Scene& scene, const Propagation& propagation, const Affine& viewer)
    : propagation_(propagation), medium_(propagation), shapes_(scene),
      listener_(viewer.translation())
{
    shapes_.update(viewer);
}

void Acoustics::beginBlock(double time, const Vector3& listener, bool listenerJumps)
{
    ++block_;
    listener_ = listener;
    const double elapsed = time - std::exchange(time_, time).value_or(time);
    allowance_ = std::min(allowance_, static_cast<double>(rayCount()) +
                                          mostSavings * propagation_.raysPerSecond) +
                 elapsed * propagation_.raysPerSecond;
    std::erase_if(tickets_, [this](const auto& ticket) { return hasLapsed(*ticket); });

    if (listenerJumps && credit() > -mostDebt * propagation_.raysPerSecond) {
        nextUpdate_ = nextSurvey_ = time;
    }
    if (time >= nextUpdate_) {
        nextUpdate_ = time + tracingInterval;
        updateShapes();
        shareOutEchoes();
    }
    if (!tickets_.empty()) {
        surveyIfDue();
        grantTraces();
    }
}

std::shared_ptr<Acoustics::Ticket> Acoustics::admit(std::uint64_t soundId,
                                                    const Situation& situation, bool mayShare)
{
    if (mayShare && !tickets_.empty() && tickets_.back()->soundId_ == soundId &&
        tickets_.back()->traced_.situation().source == situation.source) {
        return tickets_.back();
    }

    auto ticket = std::make_shared<Ticket>();
    ticket->soundId_ = soundId;
    ticket->tracesOwed_ = 1;
    ticket->mostEchoes_ =
        tickets_.size() * mostEchoesOfSource < mostEchoesInAll ? mostEchoesOfSource : 0;
    tickets_.push_back(ticket);

    surveyIfDue();
    if (credit() > -mostDebt * propagation_.raysPerSecond) {
        trace(*ticket, situation);
    } else {
        ticket->traced_.glance(situation, shapes_.obstacles(), propagation_);
    }
    return ticket;
}

void Acoustics::renew(Ticket& ticket, const Situation& situation, double loudness)
{
    ticket.renewedIn_ = block_;
    ticket.loudness_ = loudness;
    if (*time_ < ticket.tracedAt_ + tracingInterval) {
        return;
    }

    if (hasMovedOn(ticket, situation)) {
        ticket.tracesOwed_ = TracedSource::tracesToSettle;
    }
    if (ticket.isGranted_) {
        trace(ticket, situation);
    }
}

void Acoustics::updateShapes()
{
    shapes_.update(Affine(Eigen::Translation3d(listener_)), *time_ >= nextReshaping_);
    if (survey_) {
        survey_->follow(shapes_.obstacles());
    }
    if (const std::size_t triangles = shapes_.takeReshapedCount(); triangles > 0) {
        nextReshaping_ = *time_ + raysPerTriangle * static_cast<double>(triangles) /
                                      (shareOfUpkeep * propagation_.raysPerSecond);
    }
}

void Acoustics::surveyIfDue()
{
    constexpr double leastMove = 0.1;
    const Obstacles& obstacles = shapes_.obstacles();
    const bool holds =
        survey_ && surveyedRevision_ == obstacles.revision() &&
        (survey_->fan().origin - listener_).norm() < leastMove + 4 * rayToleranceAt(listener_);
    if (holds || *time_ < nextSurvey_) {
        return;
    }

    const std::uint64_t raysBefore = rayCount();
    survey_ = std::make_unique<Survey>(obstacles, listener_, medium_, propagation_.hasReflections,
                                       survey_.get());
    surveyedRevision_ = obstacles.revision();
    ++surveys_;

    const auto rays = static_cast<double>(rayCount() - raysBefore);
    nextSurvey_ =
        *time_ + std::max(surveyInterval, rays / (shareOfUpkeep * propagation_.raysPerSecond));
}

/// From the loudest down, each gets a part of what is left.
void Acoustics::shareOutEchoes()
{
    std::ranges::stable_sort(tickets_, std::greater(),
                             [](const auto& ticket) { return ticket->loudness_; });

    constexpr std::size_t parts = 24;
    std::size_t left = mostEchoesInAll;
    for (const auto& ticket : tickets_) {
        const std::size_t share = std::min(left / parts, mostEchoesOfSource);
        if (std::exchange(ticket->mostEchoes_, share) != share) {
            ticket->tracesOwed_ = std::max<std::size_t>(ticket->tracesOwed_, 1);
        }
        left -= std::min(share, ticket->traced_.paths().size() + 1);
    }
}

/// The loudest come first. But urgency grows with the square of the wait, so none is starved.
void Acoustics::grantTraces()
{
    std::vector<std::pair<double, Ticket*>> waiting;
    for (const auto& ticket : tickets_) {
        ticket->isGranted_ = false;
        const double wait = std::min(*time_ - ticket->tracedAt_, 10.0);
        if (ticket->tracesOwed_ > 0 && wait >= tracingInterval) {
            waiting.emplace_back(ticket->loudness_ * wait * wait, ticket.get());
        }
    }

    double rays = credit();
    if (rays > 0) {
        std::ranges::stable_sort(waiting, std::greater(), &std::pair<double, Ticket*>::first);
    }
    constexpr double usualCost = 500;
    for (auto next = waiting.begin(); next != waiting.end() && rays > 0; ++next) {
        next->second->isGranted_ = true;
        rays -= next->second->cost_ > 0 ? next->second->cost_ : usualCost;
    }
}

bool Acoustics::hasMovedOn(const Ticket& ticket, const Situation& situation) const
{
    constexpr double leastMove = 0.002;
    const Situation& last = ticket.traced_.situation();
    return ticket.groundRevision_ != groundRevision() || last.ellipsoids != situation.ellipsoids ||
           (last.source - situation.source).norm() > leastMove ||
           (last.listener - situation.listener).norm() > leastMove;
}

void Acoustics::trace(Ticket& ticket, const Situation& situation)
{
    const std::uint64_t raysBefore = rayCount();
    ticket.traced_.trace(situation, {shapes_.obstacles(), *survey_, medium_, propagation_},
                         ticket.mostEchoes_);
    ticket.cost_ = static_cast<double>(rayCount() - raysBefore);
    ticket.tracedAt_ = *time_;
    ticket.groundRevision_ = groundRevision();
    ticket.isGranted_ = false;
    --ticket.tracesOwed_;
}

} // namespace scenesound::core
