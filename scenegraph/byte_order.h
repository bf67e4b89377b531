#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <string>
#include <string_view>

namespace scenesound::core {

/// The number that lies so many bytes in. It must lie wholly within them.
template <typename Number>
Number numberAt(std::string_view bytes, std::size_t offset, std::endian order)
{
    std::array<char, sizeof(Number)> own{};
    std::copy_n(bytes.data() + offset, own.size(), own.begin());
    if (order != std::endian::native) {
        std::ranges::reverse(own);
    }
    return std::bit_cast<Number>(own);
}

template <typename Number>
void appendNumber(std::string& bytes, Number number, std::endian order)
{
    auto own = std::bit_cast<std::array<char, sizeof(Number)>>(number);
    if (order != std::endian::native) {
        std::ranges::reverse(own);
    }
    bytes.append(own.data(), own.size());
}

} // namespace scenesound::core
