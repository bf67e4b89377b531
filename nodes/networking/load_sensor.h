#pragma once

#include "scenegraph/node.h"

#include <deque>

namespace scenesound::core {

/// X3D 9.4.3. Loading takes no time on the scene's clock, so the sensor becomes active and inactive
/// at one instant, in two cascades. A texture counts as loaded if its file is there.
class LoadSensor : public Node {
public:
    using Node::Node;

protected:
    void start() override { restart(); }
    void receive(FieldIndex field, FieldValue value) override;
    void update() override;

private:
    class Watcher : public FieldListener {
    public:
        Watcher(Node& watched, LoadSensor& sensor) : sensor_(sensor) { listenTo(watched); }

        void fieldChanged(Node& node, FieldIndex field) override;
        [[nodiscard]] bool needsEveryOutput() const override { return false; }

    private:
        LoadSensor& sensor_;
    };

    void restart();
    void finish();

    Field<Nodes> children_ = field<Nodes>("children");
    Field<bool> enabled_ = field<bool>("enabled");
    Field<bool> isActive_ = field<bool>("isActive");
    Field<bool> isLoaded_ = field<bool>("isLoaded");
    Field<double> loadTime_ = field<double>("loadTime");
    Field<double> progress_ = field<double>("progress");

    std::deque<Watcher> watchers_;
};

} // namespace scenesound::core
