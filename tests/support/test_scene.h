#pragma once

#include "nodes/standard_nodes.h"
#include "scenegraph/scene.h"
#include "tests/support/checks.h"

#include <deque>

namespace scenesound::core::test {

/// A scene without any renderer. It is loaded at time 1000. The url "5.wav" stands for media of
/// five seconds, and so on; one that starts with no number cannot be found.
class TestScene : private MediaLoader {
public:
    static constexpr double loadTime = 1000;

    /// The events that one field has sent, as "time:value" in a row. Times count from the load.
    class Recorder : public FieldListener {
    public:
        Recorder(Node& node, FieldIndex field);

        void fieldChanged(Node& node, FieldIndex field) override;

        std::string events;

    private:
        FieldIndex field_;
    };

    /// Text that starts with '#', '<' or '{' is a whole file. Any other gets VRML97's header.
    /// Its urls start from `directory`.
    explicit TestScene(std::string text, Limits limits = {},
                       const std::filesystem::path& directory = {});

    /// Starts the scene if that has not happened, and takes one step to so long after the load.
    void advanceTo(double elapsed);

    /// Sends "Node.field=value" events, in one cascade.
    void send(const std::vector<std::string>& events);

    /// For "Node.field".
    const std::string& record(std::string_view path);

    [[nodiscard]] Node& node(std::string_view name) const;
    [[nodiscard]] const FieldValue& value(std::string_view path) const;

    template <typename Value>
    [[nodiscard]] const Value& get(std::string_view path) const
    {
        return std::get<Value>(value(path));
    }

    [[nodiscard]] std::string warnings() const { return textOf(diagnostics_); }

    /// What scripts have printed, with '|' between the lines.
    [[nodiscard]] const std::string& printed() const { return printed_; }

    [[nodiscard]] Scene& scene() { return scene_; }
    [[nodiscard]] const Scene& scene() const { return scene_; }

private:
    std::shared_ptr<Media> load(std::string_view url, std::string_view referrer,
                                MediaKind kind) override;
    std::shared_ptr<Media> hold(std::span<const float> samples, std::size_t channels,
                                double rate) override;
    std::shared_ptr<Media> repeat(std::shared_ptr<Media> media, const Repeat& repeat) override;
    std::shared_ptr<Media> openStream(std::string_view identifier) override;
    std::shared_ptr<Media> openMicrophone(std::string_view name) override;
    [[nodiscard]] Port port(std::string_view path) const;

    std::string printed_;
    Diagnostics diagnostics_;
    UrlResolver resolver_;
    StandardNodes nodes_{*this};
    Scene scene_;
    std::deque<Recorder> recorders_;
    bool hasStarted_ = false;
};

} // namespace scenesound::core::test
