#pragma once

#include "renderer/hosting/free_sound_group.h"
#include "renderer/hosting/glide.h"
#include "renderer/media/pushed_clip.h"

#include <map>
#include <set>

namespace scenesound::detail {

/// Where the host has put a source or the listener.
struct HostPose {
    core::Glide glide;
    core::Matrix3 orientation = core::Matrix3::Identity();
};

struct HostSource {
    HostSource(core::Scene& scene, std::string name, const std::shared_ptr<core::Clip>& clip)
        : sound(scene, std::move(name), clip),
          stream(std::dynamic_pointer_cast<core::PushedClip>(clip))
    {
    }

    core::FreeSound sound;
    HostPose pose;
    std::shared_ptr<core::PushedClip> stream; ///< Null unless it is one.
};

/// The sources and buffers that a C program has added to a scene, by their ids. No id is given
/// twice in a process. An id that is not known is a StaleHandle.
class SourceSet {
public:
    explicit SourceSet(core::Scene& scene) : scene_(scene), group_(scene) {}

    std::uint64_t addBuffer(std::shared_ptr<core::Clip> clip);
    [[nodiscard]] const std::shared_ptr<core::Clip>& buffer(std::uint64_t id) const;
    void removeBuffer(std::uint64_t id);

    /// The name may be empty. Throws an Error if it is taken.
    std::uint64_t addSource(const std::string& name, const std::shared_ptr<core::Clip>& clip);

    [[nodiscard]] std::uint64_t sourcesEverAdded() const { return sourcesEverAdded_; }
    [[nodiscard]] HostSource& source(std::uint64_t id);
    [[nodiscard]] std::uint64_t find(const std::string& name) const;
    void removeSource(std::uint64_t id);

    /// Of a source that is about to be moved.
    [[nodiscard]] HostPose& poseToChange(std::uint64_t id);

    void setSpatialized(std::uint64_t id, bool isSpatialized);

    /// Passes the changes on to the scene, all at once, for a step to that time.
    void updateScene(double time);

private:
    core::Scene& scene_;
    std::map<std::uint64_t, std::shared_ptr<core::Clip>> buffers_;
    std::map<std::uint64_t, HostSource> sources_;
    std::map<std::string, std::uint64_t> names_;
    std::set<std::uint64_t> moving_;
    std::uint64_t sourcesEverAdded_ = 0;
    core::FreeSoundGroup group_;
};

} // namespace scenesound::detail
