#include "tests/server/osc_text.h"

#include "tests/support/loopback.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <sstream>

namespace scenesound::core::test {
namespace {

std::string paddedForOsc(const std::string& text)
{
    return text + std::string(4 - text.size() % 4, '\0');
}

std::string takeOscString(std::string_view& bytes)
{
    std::string text(bytes.substr(0, bytes.find('\0')));
    bytes = bytes.substr(paddedForOsc(text).size());
    return text;
}

template <typename Number>
Number takeOscNumber(std::string_view& bytes)
{
    std::string own(bytes.substr(0, 4));
    bytes = bytes.substr(4);
    std::ranges::reverse(own);
    Number number{};
    std::memcpy(&number, own.data(), sizeof number);
    return number;
}

} // namespace

std::string oscPacket(std::string_view line)
{
    std::istringstream words{std::string(line)};
    std::string address;
    words >> address;

    std::string types = ",";
    std::string data;
    for (std::string word; words >> word;) {
        char* end = nullptr;
        const float number = std::strtof(word.c_str(), &end);
        types += *end == '\0' ? 'f' : 's';
        data += *end == '\0' ? bigEndian(number) : paddedForOsc(word);
    }
    return paddedForOsc(address) + paddedForOsc(types) + data;
}

std::string oscBundle(const std::vector<std::string>& elements)
{
    std::string packet = paddedForOsc("#bundle") + bigEndian(std::uint64_t{1});
    for (const std::string& element : elements) {
        packet += bigEndian(static_cast<std::uint32_t>(element.size())) + element;
    }
    return packet;
}

std::string oscLine(std::string_view packet)
{
    std::ostringstream line;
    line << takeOscString(packet);
    for (const char type : takeOscString(packet).substr(1)) {
        line << ' ';
        if (type == 'f') {
            line << std::round(takeOscNumber<float>(packet) * 1e4) / 1e4 + 0.0;
        } else if (type == 'i') {
            line << takeOscNumber<std::int32_t>(packet);
        } else {
            line << takeOscString(packet);
        }
    }
    return line.str();
}

} // namespace scenesound::core::test
