#include "services/conference/seating.h"

#include "renderer/tracking/head_pose.h"
#include "scenegraph/diagnostics.h"
#include "scenegraph/parsers/lexer.h"
#include "scenegraph/text.h"

#include <algorithm>
#include <map>

namespace scenesound::core {

namespace {

/// From left to right.
std::vector<double> usualAzimuths(std::size_t count)
{
    if (count == 1) {
        return {0};
    }
    if (count == 4) {
        return {90, 45, -45, -90};
    }
    std::vector<double> azimuths(count);
    for (std::size_t index = 0; index < count; ++index) {
        azimuths[index] = 90 - 180.0 * static_cast<double>(index) / static_cast<double>(count - 1);
    }
    return azimuths;
}

double takeNearestAzimuth(std::vector<double>& free, double wanted)
{
    const auto nearest = std::ranges::min_element(
        free, {}, [wanted](double azimuth) { return std::abs(azimuth - wanted); });
    const double taken = *nearest;
    free.erase(nearest);
    return taken;
}

bool isOnFrontArc(const SeatWish& wish)
{
    constexpr double reach = 110;
    return !wish.fixed || std::abs(wish.fixed->azimuth) <= reach;
}

bool hasSeatingPriority(const SeatWish& wish)
{
    return !wish.fixed && wish.priority > 0;
}

} // namespace

Seat Seat::parse(std::string_view text)
{
    const std::map<std::string, double> named{
        {"ahead", 0}, {"left", 90}, {"right", -90}, {"behind", 180}};
    if (const auto found = named.find(lowerCase(text)); found != named.end()) {
        return {found->second, 0};
    }

    Lexer lexer(text, {});
    const std::optional<double> azimuth = lexer.acceptNumber();
    const double elevation = lexer.acceptNumber().value_or(0);
    if (azimuth && lexer.atEnd() && std::abs(*azimuth) <= 360 && std::abs(elevation) <= 90) {
        return {std::remainder(*azimuth, 360), elevation};
    }
    throw ArgumentError("a place is ahead, left, right, behind, auto or AZIMUTH[,ELEVATION] in "
                        "degrees, and not " +
                        inQuotes(text));
}

Seat Seat::towards(const Seat& other, double share) const
{
    // Half a turn keeps its sign.
    const double turn = std::remainder(other.azimuth - azimuth, 360);
    return {std::remainder(azimuth + share * turn, 360),
            std::lerp(elevation, other.elevation, share)};
}

Vector3 Seat::direction() const
{
    const double around = azimuth * radiansPerDegree;
    const double up = elevation * radiansPerDegree;
    return {-std::sin(around) * std::cos(up), std::sin(up), -std::cos(around) * std::cos(up)};
}

std::string Seat::describe() const
{
    const auto whole = [](double angle) { return std::to_string(std::lround(std::abs(angle))); };

    std::string text = whole(azimuth);
    if (text == "0" || text == "180") {
        text = text == "0" ? "ahead" : "behind";
    } else {
        text += azimuth > 0 ? " left" : " right";
    }
    if (whole(elevation) != "0") {
        text += ", " + whole(elevation) + (elevation > 0 ? " up" : " down");
    }
    return text;
}

std::vector<Seat> assignSeats(std::span<const SeatWish> row)
{
    // Only an odd number of seats has one ahead.
    auto count = static_cast<std::size_t>(std::ranges::count_if(row, isOnFrontArc));
    if (count % 2 == 0 && std::ranges::any_of(row, hasSeatingPriority)) {
        ++count;
    }
    std::vector<double> free = usualAzimuths(count);

    std::vector<Seat> seats(row.size());
    std::vector<std::size_t> favoured;
    std::vector<std::size_t> others;
    for (std::size_t index = 0; index < row.size(); ++index) {
        const SeatWish& wish = row[index];
        if (!wish.fixed) {
            (hasSeatingPriority(wish) ? favoured : others).push_back(index);
            continue;
        }
        seats[index] = *wish.fixed;
        if (isOnFrontArc(wish)) {
            takeNearestAzimuth(free, wish.fixed->azimuth);
        }
    }

    std::ranges::stable_sort(favoured, std::greater(),
                             [&](std::size_t index) { return row[index].priority; });
    for (const std::size_t index : favoured) {
        seats[index].azimuth = takeNearestAzimuth(free, 0);
    }

    // The seat to spare is one from the middle, which sets those ahead further apart.
    if (free.size() > others.size()) {
        takeNearestAzimuth(free, 0);
    }
    for (std::size_t place = 0; place < others.size(); ++place) {
        seats[others[place]].azimuth = free[place];
    }
    return seats;
}

} // namespace scenesound::core
