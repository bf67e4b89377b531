#include "apps/scenesound/typed_lines.h"

#include "scenegraph/text.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

namespace scenesound::core::app {
namespace {

constexpr std::size_t longestCommand = 4096;

/// A job in the background would be stopped for reading its terminal.
bool hasInput()
{
    pollfd request{STDIN_FILENO, POLLIN, 0};
    const bool isInBackground = isatty(STDIN_FILENO) != 0 && tcgetpgrp(STDIN_FILENO) != getpgrp();
    return !isInBackground && poll(&request, 1, 0) > 0;
}

} // namespace

std::vector<std::string> TypedLines::take()
{
    if (!isOpen_ || !hasInput()) {
        return {};
    }

    std::array<char, longestCommand> bytes{};
    const ssize_t count = read(STDIN_FILENO, bytes.data(), bytes.size());
    isOpen_ = count > 0 || (count < 0 && errno == EINTR);
    unread_.append(bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));

    std::vector<std::string> lines;
    for (std::size_t end = unread_.find('\n'); end != std::string::npos; end = unread_.find('\n')) {
        lines.emplace_back(trimmed(std::string_view(unread_).substr(0, end)));
        unread_.erase(0, end + 1);
    }
    unread_.resize(std::min(unread_.size(), longestCommand));
    return lines;
}

} // namespace scenesound::core::app
