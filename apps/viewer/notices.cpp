#include "apps/viewer/notices.h"

namespace scenesound::core::view {

void Notices::warn(const Message& message)
{
    warnings.push_back(message);
    echo_(message, "warning");
}

void Notices::fail(const std::string& text)
{
    error = text;
    echo_({{}, 0, text}, "error");
}

void Notices::tell(std::string text)
{
    news_ = std::move(text);
    toldAt_ = std::chrono::steady_clock::now();
}

std::string_view Notices::news() const
{
    constexpr std::chrono::seconds lifetime{5};
    return std::chrono::steady_clock::now() - toldAt_ < lifetime ? std::string_view(news_) : "";
}

} // namespace scenesound::core::view
