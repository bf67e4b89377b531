#pragma once

#include <scenesound/error.h>

#include <chrono>
#include <functional>
#include <vector>

namespace scenesound::core::view {

/// What the user is told.
class Notices {
public:
    /// Gets each warning and error as it comes, with its severity.
    using Echo = std::function<void(const Message&, std::string_view severity)>;

    explicit Notices(Echo echo) : echo_(std::move(echo)) {}

    /// It stays in `warnings`.
    void warn(const Message& message);

    /// It stays in `error` until that is cleared.
    void fail(const std::string& text);

    /// It shows for a few seconds.
    void tell(std::string text);

    /// What was told last, or nothing if that is a while ago.
    [[nodiscard]] std::string_view news() const;

    std::vector<Message> warnings;
    std::string error;

private:
    Echo echo_;
    std::string news_;
    std::chrono::steady_clock::time_point toldAt_;
};

} // namespace scenesound::core::view
