#include "renderer/tracking/vrpn_reader.h"
#include "tests/support/formulas.h"
#include "tests/support/paths.h"
#include "tests/support/soundtracks.h"

#include <cstdio>

namespace scenesound::core::test {

namespace {

/// How far a head's nose is from a direction, in degrees.
double degreesOffNose(const Rotation& head, const Vector3& direction)
{
    const Vector3 nose = head * -Vector3::UnitZ();
    return std::atan2(nose.cross(direction).norm(), nose.dot(direction)) / formula::degree;
}

class PoseStudio : public HeadStudio {
public:
    [[nodiscard]] HeadPose headAt(double time) const { return settings.mix.tracker->poseAt(time); }

    /// The direction from which a Sound straight ahead is heard, from its first-order harmonics.
    Vector3 heardDirection()
    {
        settings.mix.layout = AmbixOutput{1};
        const std::vector<double> gains =
            steadyGains(loopingSound("steady.wav", soundingFrom({0, 0, -1})));
        return {-gains[1], gains[2], -gains[3]};
    }
};

} // namespace

TEST_CASE_FIXTURE(PoseStudio, "a head turns left, looks up and lowers its right ear, in that order")
{
    moveHead("0,90,0,0");
    CHECK((heardDirection() - Vector3(1, 0, 0)).norm() < 1e-4);
    moveHead("0,0,30,0");
    CHECK((heardDirection() - formula::direction(0, -30)).norm() < 1e-4);

    // What was at the right ear is then above the head.
    moveHead("0,90,0,90");
    CHECK((heardDirection() - Vector3(0, 1, 0)).norm() < 1e-4);
    moveHead("0,90,45,0");
    CHECK((heardDirection() - Vector3(1, 0, 0)).norm() < 1e-4);
}

TEST_CASE_FIXTURE(PoseStudio, "a head turns on the listener, is heard to by both back ends, and "
                              "moves the viewer that the scene knows")
{
    const std::string scene = "Viewpoint { position 0 0 10 orientation 0 1 0 0.5235988 }\n" +
                              loopingSound("steady.wav", "maxFront 21 maxBack 21");
    moveHead("time,yaw,z\n0,30,-4");
    const Vector3 position = Vector3(0, 0, 10) + 4 * formula::direction(30);
    const double gain = formula::attenuation(position.norm(), 1, 21);
    const auto [left, right] =
        formula::pan(Eigen::AngleAxisd(-60 * formula::degree, Vector3::UnitY()) * -position);
    checkAll(steadyGains(scene), {gain * left, gain * right}, 1e-4);
    CHECK(inspect(scene).front().splits.front().distance == Near{position.norm(), 1e-5});

    settings.backEnd = backEndNamed("openal");
    const std::vector<double> gains = steadyGains(scene);
    CHECK(gains[1] > 2 * gains[0]);
}

TEST_CASE_FIXTURE(PoseStudio, "a Sound that stands still follows a head that turns")
{
    settings.mix.layout = AmbixOutput{1};
    settings.mix.format.frames = 64;
    moveHead("0.5,0\n1.5,400");
    const Signal left = renderChannels(loopingSound("steady.wav", soundingFrom({0, 0, -1})), 2)[1];
    for (const double time : {0.3, 0.7, 1.0, 1.3, 1.8}) {
        const double yaw = std::clamp(400 * (time - 0.5), 0.0, 400.0) * formula::degree;
        CHECK(left.at(time) / 0.5 == Near{-std::sin(yaw), 0.05});
    }
}

TEST_CASE_FIXTURE(PoseStudio,
                  "between rows a pose runs evenly, and the short way if it has wrapped")
{
    moveHead("1,0,0,0,0\n3,360,0,0,2\n4,170\n4.1,-170\n5,-170\n5,20");
    const std::vector<std::pair<double, double>> timesAndYaws{
        {0, 0}, {1.5, 90}, {2, 180}, {4.05, 180}, {4.99, -170}, {5, 20}, {99, 20}};
    for (const auto& [time, yaw] : timesAndYaws) {
        CHECK(degreesOffNose(headAt(time).orientation, formula::direction(yaw)) < 1e-6);
    }
    CHECK(headAt(2).position.x() == Near{1});
    CHECK(headAt(99).position.x() == Near{2});
}

TEST_CASE_FIXTURE(PoseStudio, "a table of poses is read as people and spreadsheets save it")
{
    using namespace std::string_literals;
    for (const std::string& rows :
         {"0,12.5,-3"s, "#POSES\n#Careful!\n#1,2\n0,12.5,-3"s,
          "Yaw over time\n\n,time,yaw,pitch\n7,0,12.5,-3"s,
          "\xEF\xBB\xBFTime,Pitch,Yaw\r\n0,-3,12.5\r\n"s, "t;yaw;pitch\n0;12,5;-3;;\n"s,
          "sep=;\ntime;azimuth;elevation\n0;+12,5;−3"s, "0\t12,5\t-3\r"s, "  0  12.5   -3 \n\n"s,
          "# Recorded, by hand\n# time, pitch, yaw\n0, -3, 1.25e1\n# end"s,
          "\"time\",\"yaw\",\"pitch\"\n\"0\",\"12,5\",\"-3\""s,
          "\xFF\xFE"
          "0\0,\0"
          "1\0"
          "2\0.\0"
          "5\0,\0-\0"
          "3\0"s}) {
        CAPTURE(rows);
        moveHead(rows);
        CHECK(degreesOffNose(headAt(0).orientation, formula::direction(12.5, -3)) < 1e-6);
    }
}

TEST_CASE_FIXTURE(PoseStudio, "a column that is not known is left out, with a warning")
{
    moveHead("time,yav,pitch\n0,90,30");
    CHECK((heardDirection() - formula::direction(0, -30)).norm() < 1e-4);
    CHECK(warnings ==
          Containing{
              "poses.csv:1: warning: the column 'yav' is left out; the known ones are time, yaw,"});
}

TEST_CASE_FIXTURE(PoseStudio, "a faulty table of poses is an error with its line and cause")
{
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "poses.csv: error: it holds no poses"},
        {"yaw,yaw", ":1: error: the column 'yaw' comes twice"},
        {"yaw,pitch\n1,2", ":2: error: the row has no time"},
        {"0,1\n\n1,left", ":3: error: yaw is 'left', and must be a number"},
        {"0,nan", "yaw is 'nan'"},
        {"0,1\n#DIV/0!,2", ":2: error: time is '#DIV/0!'"},
        {"time;yaw\n#N/A;2\n1;3", ":2: error: time is '#N/A'"},
        {"2,0\n1,0", ":2: error: the time goes back from 2 to 1"},
        {"time,yaw\n0,1,5", ":2: error: the row has 3 cells, but there are 2 columns"}};
    for (const auto& faulty : cases) {
        CHECK(errorOf([&] { moveHead(faulty.first); }) == Containing{faulty.second});
    }
    CHECK(errorOf([&] { settings.track({"gone.csv"}); }) == Containing{"No such file"});
    for (const char* address :
         {"vrpn://host", "osc://:70000", "osc://:port", "http://host", "Head0@localhost"}) {
        CHECK(errorOf([&] { settings.track({address}); }) == Containing{"a tracker is vrpn://"});
    }
}

TEST_CASE("a tracker's axes can be mapped, mirrored, inverted and scaled")
{
    const auto mapped = [](const TrackerSettings& settings, const Vector3& axis) {
        HeadTracker tracker(settings);
        tracker.receive({Rotation(Eigen::AngleAxisd(30 * formula::degree, axis)), {1, 2, 3}});
        return tracker.poseAt(0);
    };

    const HeadPose zUp = mapped({.axes = "x, Z, -y"}, Vector3::UnitZ());
    CHECK(degreesOffNose(zUp.orientation, formula::direction(30)) < 0.01);
    CHECK(zUp.position == Vector3(1, 3, -2));

    // With z ahead, a positive turn about y goes to the right.
    CHECK(degreesOffNose(mapped({.axes = "x,y,-z"}, Vector3::UnitY()).orientation,
                         formula::direction(-30)) < 0.01);

    const HeadPose inverted = mapped({.inverted = "pitch,x", .scale = 2}, Vector3::UnitX());
    CHECK(degreesOffNose(inverted.orientation, formula::direction(0, -30)) < 0.01);
    CHECK(inverted.position == Vector3(-2, 4, 6));

    CHECK(errorOf([&] { mapped({.axes = "x,y,y"}, Vector3::UnitY()); }) ==
          Containing{"right, up and back"});
    CHECK(errorOf([&] { mapped({.inverted = "jaw"}, Vector3::UnitY()); }) ==
          Containing{"and not 'jaw'"});
}

TEST_CASE("recentring takes out how the room is turned, and how the sensor sits on the head")
{
    const Rotation room(Eigen::AngleAxisd(2, Vector3::UnitY()));
    const Rotation mount(Eigen::AngleAxisd(0.4, Vector3(1, 0, 1).normalized()));
    const Rotation glance = HeadAngles{70, 20, 5}.orientation();

    HeadTracker tracker({.recentresAtStart = true});
    tracker.receive({room * mount, {1, 2, 3}});
    CHECK(tracker.orientationAt(0).angularDistance(Rotation::Identity()) < 1e-6);

    tracker.receive({room * glance * mount, Vector3(1, 2, 3) + room * Vector3(0, 0, -1)});
    CHECK(tracker.orientationAt(0).angularDistance(glance) < 1e-3);
    CHECK((tracker.poseAt(0).position - Vector3(0, 0, -1)).norm() < 1e-3);

    tracker.recentre(0);
    CHECK(tracker.poseAt(0).position.isZero());
    CHECK(tracker.orientationAt(0).angularDistance(Rotation::Identity()) < 1e-6);
}

TEST_CASE("a real VRPN server's capture gives its decoded poses, however the bytes are cut" *
          doctest::skip(lacksSharedFiles()))
{
    const std::string bytes = readFile(sharedDirectory() / "reference/vrpn-capture.bin");
    const std::string listing = readFile(sharedDirectory() / "reference/vrpn-capture.txt");

    std::vector<Rotation> expected;
    for (std::size_t at = listing.find("POSE \"Head0\""); at != std::string::npos;
         at = listing.find("POSE \"Head0\"", at + 1)) {
        Rotation& pose = expected.emplace_back();
        REQUIRE(std::sscanf(&listing[listing.find("xyzw=", at)], "xyzw=(%lf, %lf, %lf, %lf",
                            &pose.x(), &pose.y(), &pose.z(), &pose.w()) == 4);
    }
    REQUIRE(expected.size() > 10);

    for (const std::size_t piece : {1U, 7U, 100U}) {
        HeadTracker tracker;
        VrpnReader reader("Head0", 0, tracker);
        for (std::size_t first = 0; first < bytes.size(); first += piece) {
            reader.read(std::string_view(bytes).substr(first, piece));
            if (const std::size_t poses = tracker.statusAt(0).poses; poses > 0) {
                REQUIRE(tracker.orientationAt(0).angularDistance(expected.at(poses - 1)) < 1e-4);
            }
        }
        CHECK(tracker.statusAt(0).poses == expected.size());
        CHECK(tracker.statusAt(0).droppedPackets == 0);
    }
}

} // namespace scenesound::core::test
