#include "tests/acoustics/buildings.h"

#include <sstream>

namespace scenesound::core::test {

AcousticStudio::AcousticStudio()
{
    scratch.writeWave("unit.wav", {sampled([](double time) { return time == 0 ? 1 : 0; }, 0.002)});
    settings.mix.hasLimiter = false;
    propagation().hasOcclusion = true;
    propagation().hasReflections = true;
    propagation().hasReverberation = true;
}

Signal AcousticStudio::response(const std::string& nodes, const Vector3& source,
                                std::optional<double> duration)
{
    const std::string scene = "#X3D V4.0 utf8\nPROFILE Full\n" + nodes +
                              waitingSound("unit.wav", farReaching + "location " + textOf(source),
                                           "startTime " + std::to_string(offlineLoadTime));
    return renderFile(scratch.write("response.x3dv", scene), duration).front();
}

double AcousticStudio::levelOf(const std::string& nodes, const Vector3& source, double frequency)
{
    return decibels(response(nodes, source, 0.15).bandGain(frequency));
}

std::string textOf(const Vector3& vector)
{
    std::ostringstream text;
    text.precision(10);
    text << vector.x() << ' ' << vector.y() << ' ' << vector.z() << ' ';
    return text.str();
}

std::string soundAt(const Vector3& place, std::string_view url)
{
    return loopingSound(url, farReaching + "location " + textOf(place));
}

std::string acousticLook(const std::string& fields)
{
    return "appearance Appearance { acousticProperties AcousticProperties { " + fields + " } } ";
}

std::string block(const Vector3& least, const Vector3& most, const std::string& fields)
{
    return "Transform { translation " + textOf((least + most) / 2) + "children Shape { " + fields +
           " geometry Box { size " + textOf(most - least) + "} } }\n";
}

std::string sheet(const std::vector<Vector3>& corners, const std::string& fields)
{
    std::string points;
    std::string indices;
    for (std::size_t index = 0; index < corners.size(); ++index) {
        points += textOf(corners[index]);
        indices += std::to_string(index) + " ";
    }
    return "Shape { " + fields + " geometry IndexedFaceSet { coord Coordinate { point [" + points +
           "] } coordIndex [" + indices + "] } }\n";
}

std::string shoebox(const Vector3& size, const std::string& fields)
{
    const Vector3 wall = Vector3::Constant(0.2);
    std::string blocks;
    for (int axis = 0; axis < 3; ++axis) {
        Vector3 least = -wall;
        Vector3 most = size + wall;
        most[axis] = 0;
        blocks += block(least, most, fields);
        least[axis] = size[axis];
        blocks += block(least, size + wall, fields);
    }
    return blocks;
}

std::string twoRooms()
{
    return "Transform { translation -6 0 -4 children [" + shoebox({12, 3, 8}) + "] }\n" +
           block({-0.1, 0, -4}, {0.1, 3, 2}) + block({-0.1, 0, 3}, {0.1, 3, 4}) +
           block({-0.1, 2.1, 2}, {0.1, 3, 3}) +
           "DEF Door Transform { translation 0.1 0 3.05 rotation 0 1 0 -1.5 children " +
           block({0, 0, -1.1}, {0.04, 2.15, 0}) + "}\n";
}

} // namespace scenesound::core::test
