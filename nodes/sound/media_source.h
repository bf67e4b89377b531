#pragma once

#include "nodes/sound/media.h"
#include "nodes/sound/operations.h"
#include "nodes/time/time_dependent_node.h"

namespace scenesound::core {

/// A node that gives a signal (X3D 16.3.5): a time-dependent one whose cycle is its media's length.
class MediaSource : public TimeDependentNode {
public:
    MediaSource(Scene& scene, const NodeType& type, MediaLoader& loader)
        : TimeDependentNode(scene, type), loader_(loader)
    {
    }

    /// Null while nothing is loaded.
    [[nodiscard]] const std::shared_ptr<Media>& media() const { return media_; }

    /// The url in use, or else the first, as it is shown to the user.
    [[nodiscard]] const std::string& shownUrl() const { return shownUrl_; }

    /// Why nothing is loaded.
    [[nodiscard]] const std::string& loadFailure() const { return loadFailure_; }

    /// A linear factor; a negative one inverts.
    [[nodiscard]] double gain() const { return get(gain_); }

    /// Seconds of media for each second of the scene. Negative is backwards.
    [[nodiscard]] virtual double speed() const { return 1; }

    /// Whether all of its signal is there from the start, to be read at any time.
    [[nodiscard]] virtual bool isRecorded() const { return false; }

    /// Whether it only passes on what others play.
    [[nodiscard]] virtual bool onlyRelays() const { return false; }

    [[nodiscard]] virtual Operation operation() const { return Playing(); }

    /// For programs: plays this, which may be null, in the place of what the url names.
    void setMedia(std::shared_ptr<Media> media);

protected:
    /// Media, or why there is none.
    struct Fetched {
        std::shared_ptr<Media> media;
        std::string failure = {};
        std::string shownUrl = {};
    };

    void start() override;
    [[nodiscard]] double cycleLength() const override;
    [[nodiscard]] FieldIndex rateField() const override { return startTimeField(); }

    [[nodiscard]] MediaLoader& loader() const { return loader_; }

    /// Takes what `fetch` gives now.
    void reload();

    /// Takes other media from the same place.
    void replaceMedia(std::shared_ptr<Media> media);

private:
    [[nodiscard]] virtual Fetched fetch() = 0;

    /// Sends the outputs that tell of new media.
    virtual void announceMedia() {}

    MediaLoader& loader_;
    Field<double> gain_ = field<double>("gain");

    std::shared_ptr<Media> media_;
    std::string shownUrl_;
    std::string loadFailure_;
};

} // namespace scenesound::core
