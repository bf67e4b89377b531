#include "renderer/engine/graph_drawing.h"

#include "scenegraph/text.h"

#include <array>
#include <sstream>

namespace scenesound::core {

namespace {

constexpr std::string_view sourceLook = "fillcolor=\"#d7ecd0\"";
constexpr std::string_view processorLook = "fillcolor=\"#d6e4f7\"";
constexpr std::string_view soundLook = "fillcolor=\"#fbe3c0\"";
constexpr std::string_view voiceLook = "fillcolor=\"#eeeeee\"";
constexpr std::string_view mutedLook = "fillcolor=\"#f6cfcf\"";

/// As a string of Graphviz's, a line each.
std::string labelOfLines(const std::vector<std::string>& lines)
{
    std::string label;
    for (const std::string& line : lines) {
        std::string escaped;
        for (const char character : printable(line)) {
            escaped += character == '"' || character == '\\' ? "\\" : "";
            escaped += character == '&' ? std::string("&amp;") : std::string(1, character);
        }
        if (!escaped.empty()) {
            appendToList(label, escaped, "\\n");
        }
    }
    return std::string("\"").append(label).append("\"");
}

/// What an operation is set to, in a few words.
struct OperationWords {
    std::string operator()(const Oscillating& oscillating) const
    {
        constexpr std::array shapes{"sine", "square", "sawtooth", "triangle", "custom"};
        return toText(oscillating.frequency) + " Hz " +
               shapes.at(static_cast<std::size_t>(oscillating.waveform.shape));
    }

    std::string operator()(const Filtering& filtering) const
    {
        constexpr std::array types{"low-pass",   "high-pass", "band-pass", "low shelf",
                                   "high shelf", "peak",      "notch",     "all-pass"};
        return toText(filtering.frequency) + " Hz " +
               types.at(static_cast<std::size_t>(filtering.type)) + ", Q " +
               toText(filtering.quality);
    }

    std::string operator()(const Convolving& convolving) const
    {
        return std::to_string(convolving.response->size() / convolving.channels) + " frames";
    }

    std::string operator()(const Compressing& compressing) const
    {
        return toText(compressing.ratio) + ":1 above " + toText(compressing.threshold) + " dB";
    }

    std::string operator()(const Delaying& delaying) const { return toText(delaying.time) + " s"; }

    std::string operator()(const Selecting& selecting) const
    {
        return std::string("channel ").append(std::to_string(selecting.channel));
    }

    template <typename Kind>
    std::string operator()(const Kind& /*operation*/) const
    {
        return {};
    }
};

class FlowGraphWriter {
public:
    FlowGraphWriter(const SoundTree& tree, const MixSettings& settings)
        : tree_(tree), settings_(settings)
    {
    }

    std::string write(std::string_view layoutName)
    {
        text_ << "digraph flow {\n"
                 "  rankdir=LR;\n"
                 "  node [shape=box, style=\"rounded,filled\", fontname=\"sans-serif\"];\n"
                 "  edge [fontname=\"sans-serif\", fontsize=10];\n";

        for (const GraphNode* node : tree_.graph().nodes()) {
            addGraphNode(*node);
        }
        for (const SoundSource* source : tree_.sources()) {
            addSource(*source);
        }

        addBox("output", {"output", std::string(layoutName), settings_.hasLimiter ? "limiter" : ""},
               voiceLook);
        text_ << "}\n";
        return text_.str();
    }

private:
    static std::string idOf(const GraphNode& node)
    {
        return std::string("node").append(std::to_string(node.id));
    }

    static std::string idOf(const SoundSource& source)
    {
        return std::string("voices").append(std::to_string(source.id()));
    }

    static std::string countOf(std::size_t channels) { return std::to_string(channels) + " ch"; }

    void addBox(std::string_view id, const std::vector<std::string>& lines, std::string_view look)
    {
        text_ << "  " << id << " [label=" << labelOfLines(lines) << ", " << look << "];\n";
    }

    void addArrow(std::string_view from, std::string_view to, const std::string& label)
    {
        text_ << "  " << from << " -> " << to << " [label=" << labelOfLines({label}) << "];\n";
    }

    [[nodiscard]] bool isSubmix(const GraphNode& node) const
    {
        return tree_.graph().find(*node.node) != &node;
    }

    void addGraphNode(const GraphNode& node)
    {
        std::string_view look = node.playback != nullptr ? sourceLook : processorLook;
        look = node.isOutlet || node.isDestination ? soundLook : look;

        if (isSubmix(node)) {
            addBox(idOf(node), {node.isPickup() ? "submix" : "voices"}, voiceLook);
        } else {
            addBox(idOf(node),
                   {node.node->label(),
                    node.playback != nullptr ? node.playback->node().shownUrl() : "",
                    std::visit(OperationWords(), node.operation),
                    node.gain != 1 ? std::string("gain ").append(toText(node.gain)) : "",
                    node.isMuted ? "muted: a cycle without a Delay" : ""},
                   node.isMuted ? mutedLook : look);
        }

        for (const auto& [from, channel] : node.inputs) {
            const std::string whole = from->bearsSound ? countOf(from->width()) : "";
            addArrow(idOf(*from), idOf(node),
                     channel ? std::string("channel ").append(std::to_string(*channel)) : whole);
        }
        for (const SoundSource* heard : node.heard) {
            addArrow(idOf(*heard), idOf(node), node.does<Listening>() ? "heard" : "");
        }
        addStream(node);
        if (node.isOutlet && !node.bearsSound && node.users.empty() && !node.inputs.empty()) {
            addArrow(idOf(node), "output", "");
        }
    }

    void addStream(const GraphNode& node)
    {
        if (!node.streams.empty()) {
            const OutputStream* stream = tree_.settings().firstConnectedOf(node.streams);
            const std::string id = idOf(node) + "stream";
            addBox(id,
                   {"stream", stream != nullptr ? stream->identifier : node.streams.front(),
                    stream != nullptr ? "" : "not connected"},
                   stream != nullptr ? voiceLook : mutedLook);
            addArrow(idOf(node), id, countOf(node.width()));
        }
    }

    void addSource(const SoundSource& source)
    {
        const std::string signal =
            source.outlet() != nullptr ? idOf(*source.outlet()) : addClip(source);
        const Propagation propagation = source.narrowed(settings_.propagation);
        const std::size_t voices = source.splits().size();

        addBox(idOf(source),
               {std::to_string(voices) + (voices == 1 ? " voice" : " voices"), "demultiplex",
                settings_.stages.empty() ? "" : "inserted stages",
                propagation.hasDelay ? "sound delay" : "", propagation.hasDoppler ? "Doppler" : "",
                "shape", source.isSpatialized() ? "spatialise" : ""},
               voiceLook);
        addArrow(signal, idOf(source), countOf(source.channels().size()));

        const GraphWiring::Route* route = tree_.graph().routeOf(source.node());
        if (route == nullptr || route->isHeardAsItIs) {
            addArrow(idOf(source), "output", "");
        }
        for (const GraphNode* way : route != nullptr ? route->gains : std::vector<GraphNode*>()) {
            addArrow(idOf(source), idOf(*way), "");
        }
    }

    /// Adds a Sound that is no part of the audio graph, and its clip. Returns its id.
    std::string addClip(const SoundSource& source)
    {
        std::string id = std::string("sound").append(std::to_string(source.id()));
        addBox(id, {source.node().label()}, soundLook);
        if (source.playback() == nullptr) {
            return id;
        }

        const MediaSource& clip = source.playback()->node();
        const GraphNode* inGraph = tree_.graph().find(clip);
        const auto [known, isNew] = clips_.try_emplace(
            &clip, inGraph != nullptr ? idOf(*inGraph)
                                      : std::string("clip").append(std::to_string(source.id())));
        if (isNew && inGraph == nullptr) {
            addBox(known->second, {clip.label(), clip.shownUrl()}, sourceLook);
        }
        addArrow(known->second, id, countOf(source.channels().size()));
        return id;
    }

    const SoundTree& tree_;
    const MixSettings& settings_;
    std::ostringstream text_;
    std::unordered_map<const Node*, std::string> clips_;
};

} // namespace

std::string drawFlowGraph(const SoundTree& tree, const MixSettings& settings,
                          std::string_view layoutName)
{
    return FlowGraphWriter(tree, settings).write(layoutName);
}

} // namespace scenesound::core
