#include "apps/viewer/scene/navigation_rules.h"

#include "apps/viewer/scene/fields.h"
#include "nodes/navigation/navigation_info.h"
#include "scenegraph/text.h"

namespace scenesound::core::view {

namespace {

void readModes(const NavigationInfo& info, NavigationRules& rules)
{
    rules.modes.clear();
    rules.allowsAny = false;
    for (const std::string& name :
         hasVrmlDefault(info, "type") ? Strings{"WALK", "ANY"} : info.get<Strings>("type")) {
        const std::string type = lowerCase(trimmed(name));
        if (isOneOf(type, {"examine", "explore", "lookat", "turntable"})) {
            rules.modes.push_back(Mode::Examine);
        } else if (type == "walk") {
            rules.modes.push_back(Mode::Walk);
        } else if (type == "fly") {
            rules.modes.push_back(Mode::Fly);
        } else if (type == "none") {
            rules.modes.push_back(Mode::None);
        }
        rules.allowsAny = rules.allowsAny || type == "any";
    }
    if (rules.modes.empty()) {
        rules.modes = {Mode::Examine};
        rules.allowsAny = true;
    }
}

} // namespace

NavigationRules NavigationRules::of(Scene& scene, const Affine& placement)
{
    NavigationRules rules;
    std::array<double*, 3> sizes{&rules.avatar.radius, &rules.avatar.height,
                                 &rules.avatar.stepHeight};

    if (const NavigationInfo* info = NavigationInfo::boundIn(scene)) {
        readModes(*info, rules);
        rules.speed = std::max(numberIn(*info, "speed"), 0.0F);
        rules.hasHeadlight = info->get<bool>("headlight");
        rules.visibilityLimit = info->visibilityLimit();

        const auto& given = info->get<Floats>("avatarSize");
        for (std::size_t index = 0; index < std::min(given.size(), sizes.size()); ++index) {
            *sizes[index] = std::max<double>(given[index], 1e-4);
        }
    }

    if (const double scale = scaleOf(placement); std::isnormal(scale)) {
        for (double* size : sizes) {
            *size *= scale;
        }
        rules.speed *= scale;
        rules.visibilityLimit *= scale;
        rules.avatar.up = placement.linear().col(1).normalized();
    }
    return rules;
}

} // namespace scenesound::core::view
