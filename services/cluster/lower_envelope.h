#pragma once

#include <cstddef>
#include <deque>

namespace scenesound::core {

/// Follows the difference of two clocks through readings that can only be too high, as those are
/// that were held up on their way. All numbers are seconds.
///
/// It is the line that lies under all recent readings and is highest at their middle (Moon, Skelly
/// and Towsley, 1999). Unlike a mean, it is not moved by delays, as long as some readings have
/// none.
class LowerEnvelope {
public:
    /// A lasting change of more than `leastJump`, beyond the scatter, is a jump and no drift.
    explicit LowerEnvelope(double leastJump) : leastJump_(leastJump) {}

    /// Times must not go back.
    void add(double time, double reading);

    /// There must have been a reading.
    [[nodiscard]] double at(double time) const { return level_ + slope_ * (time - levelTime_); }

    /// How far readings usually lie above the line.
    [[nodiscard]] double scatter() const;

private:
    /// The readings of a short time, of which only the lowest bears on the line.
    struct Batch {
        double start;
        double timeOfLowest;
        double lowest;
        double excess = 0; ///< The sum of all, less the lowest from each.
        std::size_t count = 1;
    };

    void forgetWhatPrecedesRise();
    [[nodiscard]] double slopeAtMiddle() const;

    double leastJump_;
    std::deque<Batch> batches_;
    double levelTime_ = 0;
    double level_ = 0;
    double slope_ = 0;
};

} // namespace scenesound::core
