#include "renderer/tracking/tracker_datagrams.h"

#include "scenegraph/byte_order.h"

namespace scenesound::core {

/// Six doubles: x, y and z in centimetres, and yaw, pitch and roll in degrees.
void readOpentrackPacket(std::string_view packet, HeadTracker& tracker)
{
    if (packet.size() != 6 * sizeof(double)) {
        tracker.drop("opentrack's have 48 bytes");
        return;
    }
    const auto number = [packet](std::size_t index) {
        return numberAt<double>(packet, index * sizeof(double), std::endian::little);
    };
    tracker.receive({HeadAngles{number(3), number(4), number(5)}.orientation(),
                     Vector3(number(0), number(1), number(2)) / 100});
}

void AdmOscReader::read(std::string_view packet)
{
    const auto messages = parseOscPacket(packet);
    if (!messages) {
        tracker_.drop("it is not OSC");
        return;
    }
    for (const OscMessage& message : *messages) {
        follow(message);
    }
}

void AdmOscReader::follow(const OscMessage& message)
{
    if (message.isFor("/adm/lis/ypr")) {
        if (const auto angles = threeNumbersOf(message, 180)) {
            pose_.orientation = HeadAngles{angles->x(), angles->y(), angles->z()}.orientation();
            tracker_.receive(pose_);
        }
    } else if (message.isFor("/adm/lis/xyz")) {
        // ADM's axes point right, ahead and up.
        if (const auto place = threeNumbersOf(message, 1)) {
            pose_.position = {place->x(), place->z(), -place->y()};
            tracker_.receive(pose_);
        }
    } else if (message.isFor("/adm/env/change") && !message.arguments.empty()) {
        if (const auto* name = std::get_if<std::string>(&message.arguments.front())) {
            tracker_.chooseProgramme(*name);
        } else if (const auto* number = std::get_if<double>(&message.arguments.front())) {
            tracker_.chooseProgramme(toText(*number));
        }
    } else if (message.isFor("/scenesound/recentre")) {
        tracker_.recentre(0);
    }
}

std::optional<Vector3> AdmOscReader::threeNumbersOf(const OscMessage& message, double limit)
{
    if (message.arguments.empty()) {
        return std::nullopt;
    }

    std::vector<double> numbers;
    for (const OscMessage::Argument& argument : message.arguments) {
        if (const auto* number = std::get_if<double>(&argument);
            number != nullptr && std::isfinite(*number)) {
            numbers.push_back(std::clamp(*number, -limit, limit));
        }
    }
    if (numbers.size() != 3 || message.arguments.size() != 3) {
        tracker_.drop("a listener's message takes three numbers");
        return std::nullopt;
    }
    return Vector3(numbers[0], numbers[1], numbers[2]);
}

} // namespace scenesound::core
