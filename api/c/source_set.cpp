#include "api/c/source_set.h"

#include "api/c/results.h"

namespace scenesound::detail {

namespace {

std::uint64_t newId()
{
    static std::atomic<std::uint64_t> lastId = 0;
    return ++lastId;
}

template <typename Map>
auto& entryOf(Map& entries, std::uint64_t id, const char* kind)
{
    const auto found = entries.find(id);
    if (found == entries.end()) {
        throw StaleHandle(kind);
    }
    return found->second;
}

} // namespace

std::uint64_t SourceSet::addBuffer(std::shared_ptr<core::Clip> clip)
{
    return buffers_.emplace(newId(), std::move(clip)).first->first;
}

const std::shared_ptr<core::Clip>& SourceSet::buffer(std::uint64_t id) const
{
    return entryOf(buffers_, id, "buffer");
}

void SourceSet::removeBuffer(std::uint64_t id)
{
    if (buffers_.erase(id) == 0) {
        throw StaleHandle("buffer");
    }
}

std::uint64_t SourceSet::addSource(const std::string& name, const std::shared_ptr<core::Clip>& clip)
{
    if (names_.contains(name)) {
        throw Error(Error::Kind::Argument,
                    "there is a source named " + core::inQuotes(name) + " already");
    }

    const std::uint64_t id = newId();
    group_.add(id, sources_.try_emplace(id, scene_, name, clip).first->second.sound);
    if (!name.empty()) {
        names_[name] = id;
    }
    ++sourcesEverAdded_;
    return id;
}

HostSource& SourceSet::source(std::uint64_t id)
{
    return entryOf(sources_, id, "source");
}

std::uint64_t SourceSet::find(const std::string& name) const
{
    const auto found = names_.find(name);
    if (found == names_.end()) {
        throw Error(Error::Kind::Argument, "there is no source named " + core::inQuotes(name));
    }
    return found->second;
}

void SourceSet::removeSource(std::uint64_t id)
{
    names_.erase(source(id).sound.name());
    group_.remove(id);
    moving_.erase(id);
    sources_.erase(id);
}

HostPose& SourceSet::poseToChange(std::uint64_t id)
{
    HostPose& pose = source(id).pose;
    moving_.insert(id);
    return pose;
}

void SourceSet::setSpatialized(std::uint64_t id, bool isSpatialized)
{
    source(id).sound.setSpatialized(isSpatialized);
    group_.noteNewNode();
}

void SourceSet::updateScene(double time)
{
    group_.updateScene();
    std::erase_if(moving_, [&](std::uint64_t id) {
        HostSource& moved = source(id);
        const core::Vector3 position = moved.pose.glide.at(time);
        moved.sound.place(position, -moved.pose.orientation.col(2));
        return position == moved.pose.glide.target();
    });
}

} // namespace scenesound::detail
