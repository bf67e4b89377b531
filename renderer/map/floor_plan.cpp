#include "renderer/map/floor_plan.h"

#include "nodes/shape/bounds.h"
#include "renderer/engine/node_catalog.h"
#include "renderer/engine/trigger_report.h"
#include "renderer/sound_tree/representative.h"
#include "scenegraph/text.h"

#include <algorithm>
#include <numbers>

namespace scenesound::core {
namespace {

/// Beyond this many, marks would only hide each other. The levels still count every sound.
constexpr std::size_t mostMarks = 2000;

/// The image of the unit sphere.
Affine ellipsoidOf(const SoundSource& source, const MonoSplit& split, Extent extent)
{
    return Eigen::Translation3d(split.motion.position()) * source.ellipsoids().shapeOf(extent);
}

/// Both a cut and the rim that casts the shadow are images of circles on the unit sphere.
PlanEllipsoid outlineOf(const Affine& ellipsoid, double height, bool isInner)
{
    const Matrix3& stretch = ellipsoid.linear();
    const Vector3 rise = stretch.row(1);
    const double level = (height - ellipsoid.translation().y()) / rise.norm();
    const bool isCut = std::abs(level) <= 1;

    Vector3 normal = isCut ? rise : Vector3(stretch.row(0).cross(stretch.row(2)));
    normal = normal.squaredNorm() > 0 ? normal.normalized() : Vector3::UnitY();
    const Vector3 middle = isCut ? Vector3(normal * level) : Vector3::Zero();
    const Vector3 first =
        normal.unitOrthogonal() * std::sqrt(1 - middle.squaredNorm() * (1 - 1e-12));
    const Vector3 second = normal.cross(first);

    constexpr int corners = 128;
    PlanEllipsoid result{{}, isInner, isCut};
    for (int corner = 0; corner < corners; ++corner) {
        const double angle = 2 * std::numbers::pi * corner / corners;
        result.outline.push_back(onPlan(
            ellipsoid * Vector3(middle + first * std::cos(angle) + second * std::sin(angle))));
    }
    return result;
}

PlanSound markOf(const SoundSource& source, double height)
{
    PlanSound mark{std::string(source.name()),
                   onPlan(source.motion().position()),
                   source.isPlaying() && source.potentialLevel() != 0,
                   {},
                   {}};
    if (mark.label.empty() && source.playback() != nullptr) {
        const std::string& url = source.playback()->node().shownUrl();
        mark.label = url.substr(url.find_last_of("/\\") + 1);
    }

    // Editors make up names that start with an underscore.
    if (const std::string_view owner = ownerNameOf(source.node());
        !owner.empty() && !owner.starts_with('_')) {
        mark.label = std::string(owner).append(".").append(mark.label);
    }

    for (const MonoSplit& split : source.splits()) {
        const bool standsApart = split.motion.position() != source.motion().position();
        if (standsApart) {
            mark.splits.emplace_back(split.channel, onPlan(split.motion.position()));
        }
        if (standsApart || &split == &source.splits().front()) {
            const SoundNode& sound = source.node();
            mark.ellipsoids.push_back(
                outlineOf(ellipsoidOf(source, split, sound.shownOuter()), height, false));
            mark.ellipsoids.push_back(
                outlineOf(ellipsoidOf(source, split, sound.inner()), height, true));
        }
    }
    return mark;
}

double median(std::vector<double> values)
{
    const auto middle = values.begin() + (std::ssize(values) - 1) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

double chooseHeight(std::span<const SoundSource* const> sources, double listenerHeight)
{
    std::vector<double> heights;
    for (const SoundSource* source : sources) {
        for (const MonoSplit& split : source->splits()) {
            const Affine outer = ellipsoidOf(*source, split, source->node().shownOuter());
            if (std::abs(listenerHeight - outer.translation().y()) < outer.linear().row(1).norm()) {
                return listenerHeight;
            }
            heights.push_back(split.motion.position().y());
        }
    }
    return heights.empty() ? listenerHeight : median(std::move(heights));
}

PlanArea areaOf(const Outline& outline)
{
    PlanArea area;
    for (const PlanPoint& point : outline) {
        area.extend(point);
    }
    return area;
}

/// A background sound that reaches for miles, or a Viewpoint from afar, must not dwarf the rest.
PlanArea chooseArea(const FloorPlan& plan)
{
    PlanArea area;
    std::vector<PlanArea> reaches;
    std::vector<double> sizes;
    for (const PlanSound& sound : plan.sounds) {
        area.extend(sound.position);
        for (const PlanEllipsoid& ellipsoid : sound.ellipsoids) {
            if (!ellipsoid.isInner) {
                reaches.push_back(areaOf(ellipsoid.outline));
                sizes.push_back(reaches.back().diagonal().norm());
            }
        }
    }

    if (!sizes.empty()) {
        const double largest = 4 * std::max(area.diagonal().norm(), median(sizes));
        for (const PlanArea& reach : reaches) {
            if (reach.diagonal().norm() <= largest) {
                area.extend(reach);
            }
        }
    }

    const PlanArea ofSounds = area;
    area.extend(plan.listener.position);
    for (const PlanViewer& viewpoint : plan.viewpoints) {
        if (ofSounds.isEmpty() ||
            ofSounds.exteriorDistance(viewpoint.position) < ofSounds.diagonal().norm()) {
            area.extend(viewpoint.position);
        }
    }

    constexpr double farthest = 1e12;
    const PlanPoint margin = PlanPoint::Constant(std::max(area.sizes().maxCoeff() * 0.06, 0.5));
    area = PlanArea(area.min() - margin, area.max() + margin);
    const bool isUsable = area.min().norm() < farthest && area.max().norm() < farthest;
    return isUsable ? area : PlanArea(PlanPoint(-20, -20), PlanPoint(20, 20));
}

PlanViewer viewerAt(const Affine& pose, std::string label)
{
    const PlanPoint forward = onPlan(-pose.linear().col(2));
    return {std::move(label), onPlan(pose.translation()),
            forward.norm() > 0.05 ? forward.normalized() : PlanPoint::Zero()};
}

/// Finds the shapes that are shown, each as the floor of its bounding box.
class ShapeSurvey {
public:
    std::vector<Outline> outlines;

    void visit(Node& node, const Affine& placement, std::size_t depth)
    {
        if (stepsLeft_ == 0 || depth > node.scene().limits().nesting) {
            return;
        }
        --stepsLeft_;

        if (node.find<Node*>("geometry") != nullptr && node.type().prototype() == nullptr) {
            add(node, placement);
            return;
        }
        const auto* group = dynamic_cast<const Group*>(&node);
        const Choice choice = group != nullptr ? group->choice({Vector3::Zero()}) : Choice::all();
        const Affine inner = group != nullptr ? placement * group->transform({}) : placement;
        const auto children = childrenOf(node);
        for (std::size_t index = choice.first; index < std::min(choice.end, children.size());
             ++index) {
            visit(*children[index], inner, depth + 1);
        }
    }

private:
    void add(Node& shape, const Affine& placement)
    {
        const auto [known, isNew] = boxes_.try_emplace(&shape);
        if (isNew) {
            known->second = boundsOf(shape).box;
        }
        if (known->second.isEmpty()) {
            return;
        }

        // A box's shadow is the sum of its three edges' shadows, laid end to end by their angles.
        std::array<PlanPoint, 3> edges;
        for (int axis = 0; axis < 3; ++axis) {
            const PlanPoint edge =
                onPlan(placement.linear().col(axis) * known->second.sizes()[axis]);
            edges.at(static_cast<std::size_t>(axis)) =
                std::pair(edge.y(), edge.x()) < std::pair(0.0, 0.0) ? PlanPoint(-edge) : edge;
        }
        const PlanPoint sum = edges[0] + edges[1] + edges[2];
        if (!sum.allFinite()) {
            return;
        }
        std::ranges::sort(edges, {}, [](const PlanPoint& edge) {
            return std::atan2(std::abs(edge.y()), edge.x());
        });

        Outline& outline = outlines.emplace_back();
        PlanPoint corner = onPlan(placement * known->second.center()) - sum / 2;
        for (const double sign : {1, -1}) {
            for (const PlanPoint& edge : edges) {
                outline.push_back(corner += sign * edge);
            }
        }
    }

    std::size_t stepsLeft_ = 20 * mostMarks;
    std::unordered_map<const Node*, Box3> boxes_;
};

} // namespace

FloorPlan::FloorPlan(const World& world, const PlanSettings& settings)
    : listener(viewerAt(world.tree().listener().pose(), "listener"))
{
    std::ranges::copy_if(
        world.tree().sources(), std::back_inserter(sources), [&](const SoundSource* source) {
            return source->place().isShownFrom(std::nullopt) && !source->isDestination() &&
                   !source->ellipsoids().isCollapsed() &&
                   (source->isPlaying() || !settings.isOnlyPlaying);
        });
    height =
        settings.height.value_or(chooseHeight(sources, world.tree().listener().position().y()));

    for (const SoundSource* source :
         std::span(sources).first(std::min(sources.size(), mostMarks))) {
        sounds.push_back(markOf(*source, height));
    }
    for (const TriggerReport& viewpoint : reportViewpoints(world.scene())) {
        const bool hasName = !viewpoint.name.empty() && !viewpoint.name.starts_with('_');
        if (viewpoints.size() < mostMarks) {
            viewpoints.push_back(
                viewerAt(viewpoint.pose, hasName || trimmed(viewpoint.description).empty()
                                             ? viewpoint.reference
                                             : viewpoint.description));
        }
    }

    ShapeSurvey survey;
    for (Node* node : world.scene().root().get(Scene::rootField())) {
        survey.visit(*node, Affine::Identity(), 1);
    }
    shapes = std::move(survey.outlines);
    area = settings.area.value_or(chooseArea(*this));
}

} // namespace scenesound::core
