#include "scenegraph/limits.h"

namespace scenesound::core {

void Limits::checkFileSize(std::size_t bytes, SourceLocation where) const
{
    if (bytes > fileMebibytes << 20) {
        throw LimitError(where, "the file is larger than the limit of " +
                                    std::to_string(fileMebibytes) + " MiB (--max-file-size)");
    }
}

void Limits::checkNesting(std::size_t depth, SourceLocation where) const
{
    if (depth > nesting) {
        throw LimitError(where, "nodes are nested deeper than the limit of " +
                                    std::to_string(nesting) + " levels (--max-nesting)");
    }
}

void Limits::checkExpansionDepth(std::size_t depth, SourceLocation where) const
{
    if (depth > expansionDepth) {
        throw LimitError(where, "Inlines and prototypes are nested deeper than the limit of " +
                                    std::to_string(expansionDepth) +
                                    " levels (--max-expansion-depth)");
    }
}

void Limits::checkNodes(std::size_t count, SourceLocation where) const
{
    if (count > nodes) {
        throw LimitError(where, "the scene has more than the limit of " + std::to_string(nodes) +
                                    " nodes (--max-nodes)");
    }
}

} // namespace scenesound::core
