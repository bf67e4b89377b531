#include "services/server/remote_arguments.h"

#include "renderer/engine/event_values.h"

#include <charconv>

namespace scenesound::core {

double RemoteArguments::number(std::string_view name, double least, double most)
{
    const double value = finiteNumber(name);
    if (value < least || value > most) {
        throw Error(std::string(name) + " must be from " + toText(least) + " to " + toText(most) +
                    ", and not " + toText(value));
    }
    return value;
}

double RemoteArguments::numberOr(double usual, std::string_view name, double least, double most)
{
    return isEmpty() ? usual : number(name, least, most);
}

double RemoteArguments::clamped(std::string_view name, double least, double most)
{
    return std::clamp(finiteNumber(name), least, most);
}

Vector3 RemoteArguments::position()
{
    constexpr double farthest = 1e9;
    return {number("x", -farthest, farthest), number("y", -farthest, farthest),
            number("z", -farthest, farthest)};
}

const std::string& RemoteArguments::text(std::string_view name)
{
    const auto* given = std::get_if<std::string>(&next(name));
    if (given == nullptr) {
        throw Error(std::string(name) + " must be a string");
    }
    return *given;
}

std::string RemoteArguments::spelt(std::string_view name)
{
    if (isEmpty() || std::holds_alternative<std::string>(left_.front())) {
        return text(name);
    }

    // A whole number must not come out as 1e+06, which no SFInt32 takes.
    const double value = finiteNumber(name);
    if (value == std::trunc(value) && std::abs(value) < 1e15) {
        return std::to_string(std::llround(value));
    }
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

void RemoteArguments::finish() const
{
    if (!isEmpty()) {
        throw Error(count() == 1 ? "there is an argument too many"
                                 : "there are " + std::to_string(count()) + " arguments too many");
    }
}

const OscMessage::Argument& RemoteArguments::next(std::string_view name)
{
    if (isEmpty()) {
        throw Error(std::string(name) + " is missing");
    }
    const OscMessage::Argument& first = left_.front();
    left_ = left_.subspan(1);
    return first;
}

double RemoteArguments::finiteNumber(std::string_view name)
{
    const OscMessage::Argument& given = next(name);
    if (const auto* value = std::get_if<double>(&given);
        value != nullptr && std::isfinite(*value)) {
        return *value;
    }
    if (const auto* word = std::get_if<std::string>(&given)) {
        if (const auto value = toFiniteNumber(*word)) {
            return *value;
        }
    }
    throw Error(std::string(name) + " must be a finite number");
}

} // namespace scenesound::core
