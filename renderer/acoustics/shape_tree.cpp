#include "renderer/acoustics/shape_tree.h"

#include <utility>

namespace scenesound::core {
namespace {

bool isShapeNode(const Node& node)
{
    return node.type().name() == "Shape" && node.type().prototype() == nullptr;
}

bool mayLeadToShapes(const Node& node)
{
    return isShapeNode(node) || dynamic_cast<const Group*>(&node) != nullptr ||
           node.type().prototype() != nullptr;
}

} // namespace

/// A Shape, or a node that may hold some, along one path from the root.
class ShapeTree::Place : public FieldListener {
public:
    Place(ShapeTree& tree, Node& node, const Place* parent)
        : tree_(tree), node_(node), hold_(node), group_(dynamic_cast<const Group*>(&node)),
          parent_(parent), depth_(parent != nullptr ? parent->depth_ + 1 : 0),
          number_(tree.placesMade_++)
    {
        ++tree_.placeCount_;
        if (isShapeNode(node)) {
            body_ = tree_.bodies_.of(node);
            tree_.placesOfBodies_[body_.get()][number_] = this;
            return;
        }
        listenTo(node);
        if (group_ != nullptr && group_->dependsOnViewer() && !tree_.company_.isDisplay(node)) {
            tree_.viewerDependents_[number_] = this;
        }
    }

    Place(const Place&) = delete;
    Place& operator=(const Place&) = delete;

    ~Place() override
    {
        --tree_.placeCount_;
        tree_.stale_.erase(number_);
        tree_.viewerDependents_.erase(number_);
        withdraw();
        if (const auto entry = tree_.placesOfBodies_.find(body_.get());
            entry != tree_.placesOfBodies_.end()) {
            entry->second.erase(number_);
            if (entry->second.empty()) {
                tree_.placesOfBodies_.erase(entry);
            }
        }
    }

    void markStale() { tree_.stale_[number_] = this; }
    void fieldChanged(Node& /*node*/, FieldIndex /*field*/) override { markStale(); }
    [[nodiscard]] bool needsEveryOutput() const override { return false; }

    enum class Reach : std::uint8_t { AsNeeded, AllBelow };

    /// The parent must be up to date.
    void evaluate(Reach reach)
    {
        const bool wasStale = tree_.stale_.erase(number_) > 0;
        Standing standing = parent_ != nullptr ? parent_->standing_ : Standing();
        standing.isPresent = standing.isPresent && isChosen;

        Choice choice = Choice::all();
        if (group_ != nullptr) {
            choice = enterGroup(standing);
        }
        const bool hasChanged = std::exchange(standing_, standing) != standing;
        if (body_) {
            if (hasChanged || wasStale || isNew_) {
                placeBody();
            }
        } else {
            evaluateChildren(choice, hasChanged, reach);
        }
        isNew_ = false;
    }

    bool isChosen = true; ///< By its parent.

private:
    /// What the groups down to a place make of it.
    struct Standing {
        Affine world = Affine::Identity();
        bool isPresent = true;
        bool ridesWithViewer = false;

        bool operator==(const Standing& other) const
        {
            return world.matrix() == other.world.matrix() && isPresent == other.isPresent &&
                   ridesWithViewer == other.ridesWithViewer;
        }
    };

    Choice enterGroup(Standing& standing)
    {
        const ViewerCompany& company = tree_.company_;
        if (company.isDisplay(node_)) {
            standing = {.isPresent = false};
            return {};
        }

        const LocalViewer viewer = group_->dependsOnViewer()
                                       ? LocalViewer::within(standing.world, tree_.viewer_)
                                       : LocalViewer();
        const Affine own = group_->transform(viewer);
        hasMoved_ = hasMoved_ || (!isNew_ && own.matrix() != ownTransform_.matrix());
        ownTransform_ = own;

        standing.world = standing.world * own;
        standing.ridesWithViewer = standing.ridesWithViewer || company.carriesViewer(node_) ||
                                   (hasMoved_ && company.holdsViewer(node_));
        return group_->choice(viewer);
    }

    /// A child gets its place when it is first chosen, and keeps it while it is switched out.
    void evaluateChildren(Choice choice, bool hasChanged, Reach reach)
    {
        const std::span<Node* const> nodes = childrenOf(node_);
        if (!std::ranges::equal(nodes, childNodes_)) {
            matchChildren(nodes);
        }

        for (std::size_t index = 0; index < nodes.size(); ++index) {
            std::unique_ptr<Place>& child = children_[index];
            const bool isChildChosen = choice.includes(index);
            if (!child && isChildChosen && standing_.isPresent && mayHold(*nodes[index])) {
                child = std::make_unique<Place>(tree_, *nodes[index], this);
            }
            if (child && (std::exchange(child->isChosen, isChildChosen) != isChildChosen ||
                          child->isNew_ || hasChanged || reach == Reach::AllBelow)) {
                child->evaluate(reach);
            }
        }
    }

    void matchChildren(std::span<Node* const> nodes)
    {
        std::vector<std::unique_ptr<Place>> former = std::exchange(children_, {});
        std::multimap<const Node*, std::size_t> indices;
        for (std::size_t index = 0; index < former.size(); ++index) {
            indices.emplace(childNodes_[index], index);
        }

        childNodes_.assign(nodes.begin(), nodes.end());
        for (const Node* node : nodes) {
            const auto kept = indices.lower_bound(node);
            const bool isKept = kept != indices.end() && kept->first == node;
            children_.push_back(isKept ? std::move(former[indices.extract(kept).mapped()])
                                       : nullptr);
        }
    }

    [[nodiscard]] bool mayHold(const Node& child) const
    {
        if (!mayLeadToShapes(child)) {
            return false;
        }
        for (const Place* above = this; above != nullptr; above = above->parent_) {
            if (&above->node_ == &child) {
                return false;
            }
        }
        return tree_.admits(child, depth_ + 1);
    }

    /// A vehicle's walls count, but not the instruments in front of its Viewpoint.
    void placeBody()
    {
        if (!standing_.isPresent || !body_->hull()) {
            withdraw();
            return;
        }

        Obstacle obstacle(body_->hull(), standing_.world, body_->material());
        if (!obstacle.isUsable() || isOnlyForTheEye(obstacle, body_->guise()) ||
            (standing_.ridesWithViewer && obstacle.isSmall())) {
            withdraw();
        } else if (obstacle_) {
            tree_.obstacles_.replace(*obstacle_, std::move(obstacle));
        } else {
            obstacle_ = tree_.obstacles_.add(std::move(obstacle));
        }
    }

    void withdraw()
    {
        if (const auto id = std::exchange(obstacle_, std::nullopt)) {
            tree_.obstacles_.remove(*id);
        }
    }

    ShapeTree& tree_;
    Node& node_;
    NodeHold hold_;
    const Group* group_;
    const Place* parent_;
    std::size_t depth_;
    std::uint64_t number_;

    Standing standing_;
    Affine ownTransform_ = Affine::Identity();
    Nodes childNodes_;
    std::vector<std::unique_ptr<Place>> children_; ///< One for each of those. It may be null.

    std::shared_ptr<const Bodies::Body> body_;
    std::optional<Obstacles::Id> obstacle_;
    bool isNew_ = true;
    bool hasMoved_ = false;
};

ShapeTree::ShapeTree(Scene& scene)
    : scene_(scene), root_(std::make_unique<Place>(*this, scene.root(), nullptr))
{
    root_->markStale();
}

ShapeTree::~ShapeTree() = default;

void ShapeTree::update(const Affine& viewer, bool mayReshape)
{
    for (const Bodies::Body* body : bodies_.refresh(mayReshape)) {
        const Places& places = placesOfBodies_.at(body);
        stale_.insert(places.begin(), places.end());
    }
    if (std::exchange(viewer_, viewer).translation() != viewer.translation()) {
        stale_.insert(viewerDependents_.begin(), viewerDependents_.end());
    }

    if (company_.refresh(scene_)) {
        root_->evaluate(Place::Reach::AllBelow);
    }

    // A parent is made before its children, and so comes first.
    while (!stale_.empty()) {
        stale_.begin()->second->evaluate(Place::Reach::AsNeeded);
    }
    obstacles_.commit();
}

bool ShapeTree::admits(const Node& node, std::size_t depth) const
{
    const Limits& limits = scene_.limits();
    if (placeCount_ >= limits.soundPaths) {
        scene_.diagnostics().warn({},
                                  "shapes and their groups stand in more than the limit of " +
                                      std::to_string(limits.soundPaths) +
                                      " places (--max-sound-paths); the rest have no acoustics");
        return false;
    }
    if (depth > limits.nesting) {
        node.warn(node.label() + " has no acoustics: it lies past the limit of " +
                  std::to_string(limits.nesting) + " levels (--max-nesting)");
        return false;
    }
    return true;
}

} // namespace scenesound::core
