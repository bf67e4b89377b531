#include "services/rate_limit.h"

#include <algorithm>

namespace scenesound::core {

bool RateLimit::admits(double now, double count)
{
    left_ = std::min(left_ + std::max(now - lastTime_, 0.0) * perSecond_, burst_);
    lastTime_ = now;
    if (left_ < count) {
        return false;
    }
    left_ -= count;
    return true;
}

} // namespace scenesound::core
