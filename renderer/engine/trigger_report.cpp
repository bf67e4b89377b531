#include "renderer/engine/trigger_report.h"

#include "nodes/grouping/places.h"
#include "nodes/navigation/viewpoint.h"
#include "nodes/pointing_device_sensor/touch_sensor.h"
#include "renderer/engine/node_catalog.h"

namespace scenesound::core {
namespace {

template <typename Class, typename Completion>
std::vector<TriggerReport> reportAll(const Scene& scene, const Completion& complete)
{
    const auto catalog = NodeCatalog::of<Class>(scene, "");
    std::vector<TriggerReport> reports;
    for (const Node* node : catalog.nodes()) {
        const auto& trigger = static_cast<const Class&>(*node);
        reports.push_back({std::string(node->name()), catalog.nameOf(reports.size()),
                           trigger.description(), node->location(), placementOf(*node)});
        complete(reports.back(), trigger);
    }
    return reports;
}

} // namespace

std::vector<TriggerReport> reportViewpoints(const Scene& scene)
{
    return reportAll<Viewpoint>(scene, [](TriggerReport& report, const Viewpoint& viewpoint) {
        report.pose = report.pose * viewpoint.pose();
        report.pose.linear() = withoutScale(report.pose.linear());
        report.isOn = Viewpoint::boundIn(viewpoint.scene()) == &viewpoint;
    });
}

std::vector<TriggerReport> reportTouchSensors(const Scene& scene)
{
    return reportAll<TouchSensor>(scene, [](TriggerReport& report, const TouchSensor& sensor) {
        report.isOn = sensor.isEnabled();
    });
}

} // namespace scenesound::core
