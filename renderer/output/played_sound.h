#pragma once

#include <mutex>
#include <span>
#include <vector>

namespace scenesound::core {

/// A copy of what a device is given, on its way from the device's thread to the scene thread. It
/// locks and allocates, which that thread may.
class PlayedSound {
public:
    struct Piece {
        std::size_t channels = 0;
        std::vector<float> interleaved;
    };

    /// Nothing is kept until it is wanted.
    void setWanted(bool isWanted);

    void add(std::span<const float> interleaved, std::size_t channels);

    /// All since the last call. A new piece starts where the number of channels has changed.
    std::vector<Piece> take();

private:
    std::mutex mutex_;
    bool isWanted_ = false;
    std::vector<Piece> pieces_;
};

} // namespace scenesound::core
