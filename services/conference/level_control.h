#pragma once

#include <scenesound/stage.h>

#include <atomic>
#include <map>
#include <string>

namespace scenesound::core {

/// Brings each talker to one loudness, and turns all down as more are heard at once, so that their
/// sum stays as loud as one. It measures on the audio thread, and is otherwise for the scene
/// thread.
class LevelControl {
public:
    /// RMS of full scale, while there is speech.
    static constexpr double targetDecibels = -23;

    /// For the engine's settings. It meters the Sounds that are added here, and no others.
    [[nodiscard]] StageFactory meters();

    // A talker goes by the DEF name of its Sound.

    void add(const std::string& sound) { talkers_.try_emplace(sound); }
    void remove(const std::string& sound) { talkers_.erase(sound); }

    /// The user's own gain for a talker. It counts in the sum, but is not evened out.
    void setTrim(const std::string& sound, double trim) { talkers_.at(sound).trim = trim; }

    /// Follows what has been heard up to so many seconds after the load.
    void advanceTo(double time);

    [[nodiscard]] double gainOf(const std::string& sound) const;

private:
    class Meter;

    struct Reading {
        std::atomic<double> energy = 0;
        std::atomic<std::size_t> samples = 0;
    };

    struct Talker {
        void follow(double interval);

        std::shared_ptr<Reading> reading = std::make_shared<Reading>();
        double speechPower = 0;
        double speechTime = 0;
        double decibels = 0; ///< Of its own gain.
        double trim = 1;
        double presence = 0; ///< Its recent power, from 0 to 1 for the target.
    };

    std::map<std::string, Talker, std::less<>> talkers_;
    double time_ = 0;
    double commonGain_ = 1;
};

} // namespace scenesound::core
