#pragma once

#include "renderer/hosting/glide.h"
#include "services/server/adm_object.h"
#include "services/server/netstream.h"
#include "services/server/source_pool.h"

namespace scenesound::core {

/// A client's sound, in that client's coordinates. Commands only note what is wanted, and `update`
/// passes the outcome on. So a step costs no more for a thousand commands than for one.
class RemoteSource {
public:
    using State = FreeSound::State;

    static constexpr double greatestGain = 1e4;

    /// It has no sound yet.
    RemoteSource(SourcePool& pool, std::uint64_t owner, const Vector3& position);
    RemoteSource(const RemoteSource&) = delete;
    RemoteSource& operator=(const RemoteSource&) = delete;
    ~RemoteSource();

    // Each of these takes the place of the former sound, and plays if that did.

    void setClip(std::shared_ptr<Clip> clip);
    void setTone(double frequency);
    void setNoise();
    void setSample(const std::string& file, RemoteComplaint complain);
    void setNetstream();

    [[nodiscard]] bool isTone() const { return clipFrequency_.has_value(); }
    [[nodiscard]] bool isLoading() const { return loading_ != nullptr; }

    /// Null unless it is one.
    [[nodiscard]] Netstream* netstream() const { return netstream_.get(); }

    /// In seconds. 0 for a sound without an end, or for none.
    [[nodiscard]] double duration() const;

    /// Has something called once, when the load has ended. Beyond a few that wait, it is called at
    /// once.
    void afterLoading(std::function<void(double duration)> action);

    /// Goes on after a pause, and otherwise starts from the beginning, as soon as it is loaded.
    /// Throws an Error if there is no sound.
    void play();
    void pause();
    void stop();
    [[nodiscard]] State state() const;

    void setLooping(bool loops);
    void setGain(double gain);
    void setMuted(bool isMuted);
    void setLaw(const DistanceLaw& law);
    void setCone(const Cone& cone);
    void moveTo(const Vector3& position);
    void setDirection(const Vector3& direction);

    [[nodiscard]] bool hasOwnLaw() const { return hasOwnLaw_; }
    [[nodiscard]] double gain() const { return gain_; }
    [[nodiscard]] bool isMuted() const { return isMuted_; }
    [[nodiscard]] const Vector3& position() const { return glide_.target(); }

    /// Nothing until ADM-OSC has named it.
    std::optional<AdmObject> adm;

    /// Before a step to that time. `frame` leads from the client's coordinates to the world's.
    void update(double time, const Affine& frame, double clientGain);

private:
    void endLoading();
    void updateSound(FreeSound& sound);
    void updateTransport(FreeSound& sound);

    SourcePool& pool_;
    std::uint64_t id_;
    std::uint64_t owner_;

    std::shared_ptr<Clip> clip_;
    std::optional<double> clipFrequency_; ///< Of a tone.
    double pitch_ = 1;
    std::unique_ptr<Netstream> netstream_;
    Errands::Ticket loading_;
    std::vector<std::function<void(double)>> afterLoading_;

    bool loops_ = false;
    double gain_ = 1;
    bool isMuted_ = false;
    DistanceLaw law_ = DistanceLaw::inverse(1, 1, 0, 1);
    bool hasOwnLaw_ = false;
    Cone cone_;
    Glide glide_;
    Vector3 direction_ = -Vector3::UnitZ();

    // What the FreeSound has not been told yet.
    std::optional<State> wantedState_;
    bool rewinds_ = false;
    bool hasNewClip_ = false;
    bool hasNewPitch_ = false;
    bool hasNewLooping_ = false;
    bool hasNewRolloff_ = false;

    // What it has been told.
    double givenGain_ = 1;
    Vector3 givenPosition_ = Vector3::Zero();
    Vector3 givenDirection_ = -Vector3::UnitZ();

    std::optional<FreeSound> sound_; ///< From the first step at which there is a clip.
};

} // namespace scenesound::core
