#include "services/cluster/stream_target.h"

#include "services/cluster/packets.h"

#include <charconv>
#include <numeric>

namespace scenesound::core {
namespace {

/// 0 unless the text is a whole number.
std::size_t ordinalIn(std::string_view text)
{
    std::size_t number = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    return error == std::errc() && stop == end ? number : 0;
}

void addChannelRange(std::string_view range, std::size_t channelCount,
                     std::vector<std::size_t>& channels)
{
    const std::size_t dash = range.find('-');
    const std::size_t first = ordinalIn(range.substr(0, dash));
    const std::size_t last = dash < range.size() ? ordinalIn(range.substr(dash + 1)) : first;
    if (first == 0 || last < first) {
        throw ArgumentError("--stream-to takes channels from 1 on, as in 1-6 or 2,1,7-8, and not " +
                            inQuotes(range));
    }
    if (last > channelCount) {
        throw ArgumentError("--stream-to names channel " + std::to_string(last) +
                            ", and the --layout has only " + std::to_string(channelCount));
    }
    for (std::size_t channel = first; channel <= last; ++channel) {
        channels.push_back(channel - 1);
    }
}

} // namespace

StreamTarget StreamTarget::parse(std::string_view text, std::size_t channelCount)
{
    const std::size_t sign = text.find('=');
    const auto address = Endpoint::parse(text.substr(0, sign), usualReceiverPort);
    if (!address || text.empty() || address->port == std::numeric_limits<std::uint16_t>::max()) {
        throw ArgumentError("--stream-to takes HOST[:PORT][=CHANNELS], as in 10.0.0.2:5004=1-6, "
                            "and not " +
                            inQuotes(text));
    }

    StreamTarget target{*address, {}};
    if (sign == std::string_view::npos) {
        target.channels.resize(channelCount);
        std::iota(target.channels.begin(), target.channels.end(), 0);
    }
    for (std::size_t before = sign; before < text.size();) {
        const std::size_t after = text.find(',', before + 1);
        addChannelRange(text.substr(before + 1, after - before - 1), channelCount, target.channels);
        before = after;
    }

    if (target.channels.size() > StreamFormat::mostChannels) {
        throw ArgumentError("a receiver takes at most " +
                            std::to_string(StreamFormat::mostChannels) + " channels");
    }
    return target;
}

std::string StreamTarget::label() const
{
    return address.text();
}

Shard parseShard(std::string_view text)
{
    const std::size_t slash = text.find('/');
    const std::size_t number = ordinalIn(text.substr(0, slash));
    const std::size_t count = slash < text.size() ? ordinalIn(text.substr(slash + 1)) : 0;
    if (number == 0 || number > count || count > Shard::mostCount) {
        throw ArgumentError("--shard takes K/N, with K from 1 to N and N up to " +
                            std::to_string(Shard::mostCount) + ", and not " + inQuotes(text));
    }
    return {number - 1, count};
}

} // namespace scenesound::core
