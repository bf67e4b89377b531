#pragma once

#include "nodes/networking/loadable.h"
#include "nodes/sound/media.h"
#include "nodes/time/time_dependent_node.h"

namespace scenesound::core {

/// What AudioClip and MovieTexture share: a time-dependent node whose cycle is its media's length.
class MediaSource : public TimeDependentNode, public Loadable {
public:
    MediaSource(Scene& scene, const NodeType& type, MediaLoader& loader, MediaKind kind);

    /// Null while nothing is loaded.
    [[nodiscard]] const std::shared_ptr<Media>& media() const { return media_; }

    [[nodiscard]] bool isLoaded() const override { return media_ != nullptr; }

    /// The url in use, or else the first, as it is shown to the user.
    [[nodiscard]] const std::string& shownUrl() const { return shownUrl_; }

    /// Why nothing is loaded.
    [[nodiscard]] const std::string& loadFailure() const { return loadFailure_; }

    /// A linear factor; a negative one inverts.
    [[nodiscard]] double gain() const { return get(gain_); }

    /// Seconds of media for each second of the scene. Negative is backwards.
    [[nodiscard]] virtual double speed() const = 0;

    /// For programs: plays this, which may be null, in the place of what the url names.
    void setMedia(std::shared_ptr<Media> media);

protected:
    void start() override;
    void receive(FieldIndex field, FieldValue value) override;
    [[nodiscard]] double cycleLength() const override;

private:
    void reload();
    void loadFirstUsableUrl();

    MediaLoader& loader_;
    MediaKind kind_;
    Field<Strings> url_ = field<Strings>("url");
    Field<bool> load_ = field<bool>("load");
    Field<double> gain_ = field<double>("gain");
    Field<double> durationChanged_ = field<double>("duration_changed");

    std::shared_ptr<Media> media_;
    std::string shownUrl_;
    std::string loadFailure_;
};

} // namespace scenesound::core
