#include "renderer/impulse/room_measures.h"
#include "tests/acoustics/buildings.h"

#include <numeric>

namespace scenesound::core::test {
namespace {

RoomMeasures measuresOfResponse(const Signal& response)
{
    return measureRoom({&response.samples, 1}, response.rate);
}

double surfaceOfRoom(const Vector3& room)
{
    return 2 * (room.x() * room.y() + room.y() * room.z() + room.z() * room.x());
}

double eyringTime(const Vector3& room, double absorption, double airNepersPerMetre = 0)
{
    return 24 * std::numbers::ln10 / 343 * room.prod() /
           (4 * airNepersPerMetre * room.prod() - surfaceOfRoom(room) * std::log(1 - absorption));
}

std::string diffuseLook(double absorption)
{
    return acousticLook("diffuse 1 absorption " + std::to_string(absorption));
}

class ShoeboxStudio : public AcousticStudio {
public:
    ShoeboxStudio() { settings.mix.format.rate = 24000; }

    Signal responseOfRoom(const Vector3& room, const std::string& look,
                          std::optional<double> duration)
    {
        settings.world.listener =
            Affine(Eigen::Translation3d(room.cwiseProduct(Vector3(0.65, 0.45, 0.6))));
        return response(shoebox(room, look), room.cwiseProduct(Vector3(0.3, 0.4, 0.35)), duration);
    }
};

} // namespace

TEST_CASE_FIXTURE(ShoeboxStudio, "a room with diffuse walls has Eyring's reverberation time")
{
    for (const Vector3& room : {Vector3(5, 3, 4), Vector3(12, 4, 8), Vector3(30, 12, 20)}) {
        for (const double absorption : {0.1, 0.3}) {
            CAPTURE(room.x());
            CAPTURE(absorption);
            const double expected = eyringTime(room, absorption);
            const RoomMeasures measures = measuresOfResponse(
                responseOfRoom(room, diffuseLook(absorption), 0.1 + 0.85 * expected));
            const double measured = measures.midBand.reverberationTime.value_or(0);
            CHECK(measured == Near{expected, 0.08 * expected});
        }
    }
}

TEST_CASE_FIXTURE(ShoeboxStudio, "each band decays as its own absorption and the air have it")
{
    propagation().hasAirAbsorption = true;
    const Vector3 room(16, 6, 10);
    const RoomMeasures measures = measuresOfResponse(responseOfRoom(
        room,
        acousticLook(
            R"(diffuse 1 metadata MetadataFloat { name "absorption" value [0.4 0.25 0.15] })"),
        1.3));

    // The air takes 23.1 dB a kilometre at 4 kHz.
    const std::array<std::pair<std::size_t, double>, 3> expectations{
        {{1, eyringTime(room, 0.4)},
         {3, eyringTime(room, 0.25)},
         {6, eyringTime(room, 0.15, 0.0231 / 4.343)}}};
    for (const auto& [band, expected] : expectations) {
        CHECK(measures.bands.at(band).reverberationTime.value_or(0) ==
              Near{expected, 0.15 * expected});
    }
}

TEST_CASE_FIXTURE(ShoeboxStudio, "the reverberation is as loud as the room's constant says")
{
    const Vector3 room(12, 6, 8);
    const double distance = room.cwiseProduct(Vector3(0.35, 0.05, 0.25)).norm();
    const double expected =
        distance * distance * 16 * std::numbers::pi * 0.6 / (0.4 * surfaceOfRoom(room));

    settings.mix.format.rate = 48000;
    const Signal late =
        responseOfRoom(room, diffuseLook(0.4), 0.6).between(distance / 343 + 0.001, 0.6);
    const double energy = late.rms() * late.rms() * static_cast<double>(late.samples.size());
    CHECK(10 * std::log10(energy / expected) == Near{0, 1.5});
}

TEST_CASE_FIXTURE(ShoeboxStudio, "a render ends when the reverberation has died away")
{
    const Vector3 room(8, 3, 6);
    const Signal heard = responseOfRoom(room, diffuseLook(0.2), {});

    CHECK(heard.duration() == Near{1.3 * eyringTime(room, 0.2), 0.15});
    CHECK(heard.between(heard.duration() - 0.02, heard.duration()).rms() <
          1e-3 * heard.between(0.02, 0.04).rms());
}

TEST_CASE_FIXTURE(ShoeboxStudio, "walking from a hall into the open ends its reverberation")
{
    // The hall is open towards +X, through a door. A click rides along, every 1.5 s.
    const std::string hall = block({-99, -1, -99}, {99, 0, 99}) +
                             block({-20, 0, -6.2}, {0, 8, -6}) + block({-20, 0, 6}, {0, 8, 6.2}) +
                             block({-20.2, 0, -6}, {-20, 8, 6}) + block({-20, 8, -6}, {0, 8.2, 6}) +
                             block({0, 0, -6}, {0.2, 8, -1}) + block({0, 0, 1}, {0.2, 8, 6}) +
                             block({0, 3, -1}, {0.2, 8, 1});
    scratch.writeWave("claps.wav", {click(1.5, 24000)});
    const Signal heard =
        render(hall + "DEF Walker Transform { children [ Viewpoint { position 0 1.6 0 }" +
                   soundAt({1, 1.6, 0}, "claps.wav") + "] }" +
                   animation("Walker.translation", 4.5,
                             {{-12, 0, 0}, {-10, 0, 0}, {15, 0, 0}, {17, 0, 0}}),
               4.4);

    const auto lateLevel = [&](double clap) {
        return heard.between(clap + 0.25, clap + 0.45).rms();
    };
    CHECK(measuresOfResponse(heard.between(0, 1.45)).midBand.reverberationTime.value_or(0) ==
          Near{eyringTime({20, 8, 12}, 0.215), 0.2});
    CHECK(lateLevel(3) < 0.01 * lateLevel(0));
}

TEST_CASE_FIXTURE(ShoeboxStudio,
                  "the next room's reverberation comes through the doorway, with its own decay")
{
    // A doorway of 1.6 by 2.5 m leads from a live room into the open.
    const Vector3 room(10, 5, 8);
    const std::string look = diffuseLook(0.15);
    const std::string hall =
        block({-10, -0.2, -4}, {0, 0, 4}, look) + block({-10, 5, -4}, {0, 5.2, 4}, look) +
        block({-10, 0, -4.2}, {0, 5, -4}, look) + block({-10, 0, 4}, {0, 5, 4.2}, look) +
        block({-10.2, 0, -4}, {-10, 5, 4}, look) + block({0, 0, -4}, {0.02, 5, -0.8}, look) +
        block({0, 0, 0.8}, {0.02, 5, 4}, look) + block({0, 2.5, -0.8}, {0.02, 5, 0.8}, look);

    Vector3 source(-4, 1.5, 3);
    SUBCASE("for a source out of sight") {}
    SUBCASE("and for one in sight")
    {
        source = {-4, 1.5, -0.5};
    }

    const Vector3 listener(4, 1.25, 0.5);
    settings.mix.layout = layoutNamed("ambix1").value();
    settings.mix.format.rate = 48000;
    placeListener(listener.x(), listener.y(), listener.z());
    std::vector<Signal> heard = renderChannels(hall + soundAt(source, "click.wav"), 0.5);

    const auto lateProduct = [&](std::size_t channel) {
        const Signal late = heard[0].between(0.032, 0.5);
        return std::inner_product(late.samples.begin(), late.samples.end(),
                                  heard[channel].between(0.032, 0.5).samples.begin(), 0.0);
    };
    const double absorption = 0.15 + 0.85 * 4 / surfaceOfRoom(room);
    const double inHall =
        16 * std::numbers::pi * (1 - absorption) / (absorption * surfaceOfRoom(room));
    const double throughDoor = 4 / (4 * std::numbers::pi * 16.25);
    const double expected = 0.25 * (source - listener).squaredNorm() * inHall * throughDoor;
    CHECK(10 * std::log10(lateProduct(0) / expected) == Near{0, 3});

    // Harmonic 1 points to the left, which is -X.
    CHECK(lateProduct(1) / lateProduct(0) > 0.75);

    const double fall =
        decibels(heard[0].between(0.1, 0.2).rms() / heard[0].between(0.4, 0.5).rms());
    CHECK(60 * 0.3 / fall ==
          Near{eyringTime(room, absorption), 0.15 * eyringTime(room, absorption)});
}

TEST_CASE_FIXTURE(ShoeboxStudio, "a room is as loud from the next one as the doorway's area says")
{
    settings.mix.format.rate = 48000;
    const Vector3 source(-4, 1.5, -2);
    const Vector3 listener(4, 1.5, -2);
    placeListener(listener.x(), listener.y(), listener.z());
    const Signal heard = response(twoRooms(), source, 0.6);

    // Each room absorbs 0.22 of 180 square metres at 1 kHz, and the doorway has 2.1.
    const double sink = 0.22 * 180 + 2.1;
    const double expected = 64 * 16 * std::numbers::pi / sink * 2.1 / sink;
    CHECK(decibels(heard.bandGain(1000)) == Near{10 * std::log10(expected), 4});
    CHECK(heard.between(0, 0.03).peak() < 0.02 * heard.peak());
}

TEST_CASE_FIXTURE(ShoeboxStudio,
                  "two rooms away, the level is that of coupled rooms wherever one stands")
{
    settings.mix.format.rate = 48000;
    std::string rooms = shoebox({18, 3, 6});
    for (const auto& [x, z] : {std::pair(6.0, 4.5), std::pair(12.0, 0.5)}) {
        rooms += block({x, 0, 0}, {x + 0.1, 3, z}) + block({x, 0, z + 0.9}, {x + 0.1, 3, 6}) +
                 block({x, 2.1, z}, {x + 0.1, 3, z + 0.9});
    }

    const Vector3 source(2, 1.5, 2);
    const double sink = 0.22 * 144 + 1.9;
    for (const Vector3& listener :
         {Vector3(14.5, 1.6, 3), Vector3(15.4, 1.6, 1.8), Vector3(13, 1.6, 5)}) {
        placeListener(listener.x(), listener.y(), listener.z());
        const double expected = (listener - source).squaredNorm() * 16 * std::numbers::pi * 0.78 /
                                sink * std::pow(1.9 / sink, 2);
        CHECK(decibels(response(rooms, source, 0.4).bandGain(1000)) ==
              Near{10 * std::log10(expected), 4});
    }
}

TEST_CASE_FIXTURE(ShoeboxStudio, "the reverberation comes from all round, in any layout")
{
    for (const char* layout : {"stereo", "5.1", "binaural"}) {
        CAPTURE(layout);
        settings.mix.layout = layoutNamed(layout).value();
        placeListener(6, 1.6, 4);
        const std::vector<Signal> heard =
            renderChannels(shoebox({12, 4, 8}) + soundAt({3, 1.6, 4}, "click.wav"), 0.4);

        const Signal left = heard[0].between(0.1, 0.4);
        const Signal right = heard[1].between(0.1, 0.4);
        CHECK(left.rms() > 1e-4);
        CHECK(left.rms() == gainOf(right.rms(), 2));
        CHECK(left.largestDifference(right) > left.peak() / 2);
    }
}

TEST_CASE_FIXTURE(ShoeboxStudio,
                  "each effect has its own switch, and a Sound without a place has none")
{
    settings.mix.format.rate = 48000;
    const Vector3 room(8, 3, 6);
    const auto peakBetween = [&](double start, double end) {
        return responseOfRoom(room, "", 0.3).between(start, end).peak();
    };

    propagation().hasReverberation = false;
    CHECK(peakBetween(0.011, 0.015) > 0.1);
    CHECK(peakBetween(0.1, 0.3) < 1e-9);

    propagation().hasReverberation = true;
    propagation().hasReflections = false;
    CHECK(peakBetween(0.011, 0.015) < 0.01);
    CHECK(peakBetween(0.1, 0.3) > 1e-3);

    const Signal unplaced = render(shoebox(room) + loopingSound("click.wav", ambient), 0.3);
    CHECK(unplaced.at(0) == 0.5);
    CHECK(unplaced.between(0.001, 0.3).peak() == 0);
}

} // namespace scenesound::core::test
