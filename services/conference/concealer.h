#pragma once

#include <span>
#include <vector>

namespace scenesound::core {

/// Fills the gaps in a voice by repeating its last period, after ITU-T G.711 Appendix I: at full
/// level for 10 ms, and then fading to nothing at 60 ms. It works at any rate and adds no delay.
class Concealer {
public:
    explicit Concealer(int rate);

    /// Adds so many samples in the place of missing ones. With none, it just notes a break.
    void conceal(std::size_t count, std::vector<float>& output);

    /// Adds real sound. After a gap it is faded in, and if it `mayWait`, the gap is drawn out by up
    /// to a period, until the two are in phase.
    void pass(std::span<float> sound, bool mayWait, std::vector<float>& output);

private:
    void findCycle();

    /// What would follow in the present gap.
    [[nodiscard]] std::vector<float> continuation(std::size_t count) const;

    void emit(std::span<const float> sound, std::vector<float>& output);
    [[nodiscard]] std::size_t samplesIn(double seconds) const;

    int rate_;
    std::vector<float> history_; ///< Of a fixed length, the newest last.
    std::vector<float> cycle_;   ///< Empty but in a gap.
    std::size_t concealed_ = 0;  ///< In the present gap.
};

} // namespace scenesound::core
