#include "apps/viewer/panels/labels.h"

#include "apps/viewer/panels/widgets.h"

namespace scenesound::core::view {

void showLabels(const Sketch& sketch, const Camera& camera)
{
    constexpr int mostShifts = 3;

    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    const Eigen::Vector2f picture =
        Eigen::Vector2i(camera.size.width, camera.size.height).cast<float>() /
        ImGui::GetIO().DisplayFramebufferScale.y;
    const Eigen::Vector2f padding(ems(0.4F), ems(0.15F));
    const auto corner = [](const Eigen::Vector2f& point) {
        return ImVec2(std::round(point.x()), std::round(point.y()));
    };

    std::vector<Eigen::AlignedBox2f> taken;
    for (const Sketch::Label& label : sketch.labels) {
        const std::optional<Vector2> place = camera.placeOf(label.position);
        if (!place || !(place->minCoeff() >= 0 && place->maxCoeff() <= 1)) {
            continue;
        }
        const Eigen::Vector2f dot = place->cast<float>().cwiseProduct(picture);
        const ImU32 color = ImGui::GetColorU32(toImGui(label.color));
        const ImU32 shade = ImGui::GetColorU32({0.05F, 0.06F, 0.08F, 0.8F * label.color.w()});
        list.AddCircleFilled(corner(dot), ems(0.36F), shade);
        list.AddCircleFilled(corner(dot), ems(0.26F), color);

        // It moves up until it has room, or gives way.
        const std::string text = shortened(label.text, ems(16));
        const ImVec2 textSize = ImGui::CalcTextSize(text.c_str());
        const Eigen::Vector2f size = Eigen::Vector2f(textSize.x, textSize.y) + 2 * padding;
        const Eigen::Vector2f first = dot - Eigen::Vector2f(size.x() / 2, size.y() + ems(0.6F));
        Eigen::AlignedBox2f box(first, first + size);
        const auto isCovered = [&] {
            return std::ranges::any_of(taken,
                                       [&](const auto& other) { return box.intersects(other); });
        };
        for (int shift = 0; shift < mostShifts && isCovered(); ++shift) {
            box.translate(Eigen::Vector2f(0, -size.y() - 1));
        }
        if (!isCovered()) {
            taken.push_back(box);
            list.AddLine(corner(dot), corner({dot.x(), box.max().y()}), color);
            list.AddRectFilled(corner(box.min()), corner(box.max()), shade, ems(0.3F));
            list.AddText(corner(box.min() + padding), color, text.c_str());
        }
    }
}

} // namespace scenesound::core::view
