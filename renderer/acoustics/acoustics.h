#pragma once

#include "renderer/acoustics/shape_tree.h"
#include "renderer/acoustics/traced_source.h"

namespace scenesound::core {

/// Traces the sources of one listener, within a budget of rays. All is counted in rays and in the
/// sound's own time, and never by the clock, so every run gives the same. Scene thread.
class Acoustics {
public:
    /// One source's place among those that are traced. It lapses unless it is renewed in each
    /// block.
    class Ticket {
    public:
        [[nodiscard]] const TracedSource& traced() const { return traced_; }
        [[nodiscard]] std::uint64_t soundId() const { return soundId_; }

    private:
        friend class Acoustics;

        TracedSource traced_;
        std::uint64_t soundId_ = 0;
        std::uint64_t groundRevision_ = 0;
        std::int64_t renewedIn_ = -1;
        double tracedAt_ = -never;
        double loudness_ = 0;
        double cost_ = 0; ///< The rays of its last trace.
        std::size_t tracesOwed_ = 0;
        std::size_t mostEchoes_ = 0;
        bool isGranted_ = false;
    };

    /// The scene must outlive it. Throws an Error if this build cannot trace rays.
    Acoustics(Scene& scene, const Propagation& propagation, const Affine& viewer);

    /// To be called first in each block. `time` is in seconds.
    void beginBlock(double time, const Vector3& listener, bool listenerJumps);

    [[nodiscard]] bool hasLapsed(const Ticket& ticket) const
    {
        return ticket.renewedIn_ + 1 < block_;
    }

    /// For a source that begins to be heard. Channels that stand in one place may share a ticket.
    std::shared_ptr<Ticket> admit(std::uint64_t soundId, const Situation& situation, bool mayShare);

    /// Traces the source if it is its turn. `loudness` is its gain in the open.
    void renew(Ticket& ticket, const Situation& situation, double loudness);

    [[nodiscard]] const std::vector<std::shared_ptr<Ticket>>& tickets() const { return tickets_; }

    /// Null before any source has been heard.
    [[nodiscard]] const Survey* survey() const { return survey_.get(); }

    [[nodiscard]] std::uint64_t rayCount() const { return shapes_.obstacles().rayCount(); }

private:
    void updateShapes();
    void surveyIfDue();
    void shareOutEchoes();
    void grantTraces();
    [[nodiscard]] bool hasMovedOn(const Ticket& ticket, const Situation& situation) const;
    void trace(Ticket& ticket, const Situation& situation);

    /// The rays that may still be cast. It is negative after a burst.
    [[nodiscard]] double credit() const { return allowance_ - static_cast<double>(rayCount()); }

    [[nodiscard]] std::uint64_t groundRevision() const
    {
        return shapes_.obstacles().revision() + surveys_;
    }

    Propagation propagation_;
    Medium medium_;
    ShapeTree shapes_;
    std::unique_ptr<Survey> survey_;
    std::vector<std::shared_ptr<Ticket>> tickets_;

    Vector3 listener_;
    std::int64_t block_ = 0;
    std::optional<double> time_;
    double allowance_ = 0; ///< The rays that may have been cast by now.

    // When each is next due, in seconds.
    double nextUpdate_ = -never;
    double nextReshaping_ = -never;
    double nextSurvey_ = -never;

    std::uint64_t surveys_ = 0;
    std::uint64_t surveyedRevision_ = 0;
};

} // namespace scenesound::core
