#include "scenegraph/limits.h"

namespace scenesound::core {

void checkFileSize(const Limits& limits, std::size_t bytes, SourceLocation where)
{
    if (bytes > limits.fileMebibytes << 20) {
        throw LimitError(where, "the file is larger than the limit of " +
                                    std::to_string(limits.fileMebibytes) +
                                    " MiB (--max-file-size)");
    }
}

void checkNesting(const Limits& limits, std::size_t depth, SourceLocation where)
{
    if (depth > limits.nesting) {
        throw LimitError(where, "nodes are nested deeper than the limit of " +
                                    std::to_string(limits.nesting) + " levels (--max-nesting)");
    }
}

void checkExpansionDepth(const Limits& limits, std::size_t depth, SourceLocation where)
{
    if (depth > limits.expansionDepth) {
        throw LimitError(where, "Inlines and prototypes are nested deeper than the limit of " +
                                    std::to_string(limits.expansionDepth) +
                                    " levels (--max-expansion-depth)");
    }
}

void checkNodes(const Limits& limits, std::size_t count, SourceLocation where)
{
    if (count > limits.nodes) {
        throw LimitError(where, "the scene has more than the limit of " +
                                    std::to_string(limits.nodes) + " nodes (--max-nodes)");
    }
}

} // namespace scenesound::core
