#include "renderer/engine/source_list.h"

#include "nodes/geometry.h"
#include "scenegraph/parsers/table.h"
#include "scenegraph/text.h"

#include <iomanip>
#include <map>
#include <sstream>

namespace scenesound::core {
namespace {

constexpr double farthestListed = 1e6;

/// The columns of a list.
enum Listed : std::size_t { SoundFile, PathFile, PlaceX, PlaceY, PlaceZ, Level, Start, Loops };

struct ListedPath {
    std::vector<double> times;
    std::vector<Vector3> points;
};

/// From three columns, each of which is `usual` where it is empty.
Vector3 pointIn(const Table& table, std::size_t row, std::size_t firstColumn, Vector3 usual)
{
    for (std::size_t axis = 0; axis < 3; ++axis) {
        double& coordinate = usual[static_cast<Eigen::Index>(axis)];
        coordinate = table.number(row, firstColumn + axis, -farthestListed, farthestListed)
                         .value_or(coordinate);
    }
    return usual;
}

ListedPath readPath(const std::filesystem::path& file)
{
    const Table table(file, {{"time", "t", "seconds"}, {"x"}, {"y"}, {"z"}}, "positions");
    ListedPath path{table.risingTimes(0), {}};
    for (std::size_t row = 0; row < table.rows(); ++row) {
        path.points.push_back(
            pointIn(table, row, 1, row > 0 ? path.points.back() : Vector3::Zero()));
    }
    return path;
}

/// Writes the scene, with each source on one line.
class ListedScene {
public:
    ListedScene(const std::filesystem::path& file, double loadTime)
        : directory_(file.parent_path()), loadTime_(loadTime), list_(file,
                                                                     {{"sound", "file"},
                                                                      {"path", "trajectory"},
                                                                      {"x"},
                                                                      {"y"},
                                                                      {"z"},
                                                                      {"gain"},
                                                                      {"start"},
                                                                      {"loop"}},
                                                                     "sources")
    {
        text_.imbue(std::locale::classic());
        text_ << std::setprecision(17)
              << "#X3D V4.0 utf8\nPROFILE Full Viewpoint { position 0 0 0 }";

        // Later warnings then name the source's own line, if that is not the first.
        for (std::size_t row = 0; row < list_.rows(); ++row) {
            for (; line_ < list_.placeOf(row).line; ++line_) {
                text_ << '\n';
            }
            addSource(row);
        }
    }

    [[nodiscard]] std::string text() const { return text_.str(); }

private:
    void addSource(std::size_t row)
    {
        const std::string name = "Source" + std::to_string(row + 1);
        const Vector3 place = pointIn(list_, row, PlaceX, Vector3::Zero());
        ListedPath path = list_.text(row, PathFile).empty() ? ListedPath{{0}, {Vector3::Zero()}}
                                                            : readPath(fileIn(row, PathFile));
        for (Vector3& point : path.points) {
            point += place;
        }

        const bool moves = path.times.back() > path.times.front();
        text_ << " DEF " << name << " SpatialSound { enableHRTF TRUE dopplerEnabled TRUE location ";
        addPoint(moves ? path.points.front() : path.points.back());
        text_ << "gain " << list_.number(row, Level, 0, 1e6).value_or(1);
        text_ << " children AudioClip { url " << std::quoted(urlOf(fileIn(row, SoundFile)));
        text_ << " startTime " << loadTime_ + list_.number(row, Start, 0, 1e7).value_or(0);
        text_ << " loop " << (loops(row) ? "TRUE" : "FALSE") << " } }";
        if (moves) {
            addMotion(name, path);
        }
    }

    void addMotion(const std::string& name, const ListedPath& path)
    {
        const double duration = path.times.back() - path.times.front();
        text_ << " DEF " << name << "Clock TimeSensor { startTime "
              << loadTime_ + path.times.front() << " cycleInterval " << duration << " }";

        text_ << std::setprecision(9) << " DEF " << name << "Path PositionInterpolator { key [ ";
        for (const double time : path.times) {
            text_ << (time - path.times.front()) / duration << ' ';
        }
        text_ << "] keyValue [ ";
        for (const Vector3& point : path.points) {
            addPoint(point);
        }
        text_ << std::setprecision(17) << "] }";

        text_ << " ROUTE " << name << "Clock.fraction_changed TO " << name << "Path.set_fraction";
        text_ << " ROUTE " << name << "Path.value_changed TO " << name << ".location";
    }

    void addPoint(const Vector3& point)
    {
        text_ << point.x() << ' ' << point.y() << ' ' << point.z() << ' ';
    }

    [[nodiscard]] bool loops(std::size_t row) const
    {
        const std::string word = lowerCase(list_.text(row, Loops));
        if (!isOneOf(word, {"", "0", "no", "false", "1", "yes", "true"})) {
            throw Error(list_.placeOf(row),
                        "loop is " + inQuotes(word) + ", and must be yes or no");
        }
        return isOneOf(word, {"1", "yes", "true"});
    }

    /// A list that was written on Windows has backslashes.
    [[nodiscard]] std::filesystem::path fileIn(std::size_t row, Listed column) const
    {
        const std::string given(list_.text(row, column));
        std::string withSlashes = given;
        std::ranges::replace(withSlashes, '\\', '/');

        std::error_code ignored;
        for (const std::string& name : {given, withSlashes}) {
            if (is_regular_file(directory_ / name, ignored)) {
                return directory_ / name;
            }
        }
        throw Error(list_.placeOf(row), given.empty() ? "the row names no sound file"
                                                      : "there is no file " + inQuotes(given));
    }

    static std::string urlOf(const std::filesystem::path& file)
    {
        const std::map<char, std::string> escapes{{'%', "%25"}, {'#', "%23"}, {'?', "%3F"}};
        std::string url;
        for (const char character : absolute(file).string()) {
            const auto escape = escapes.find(character);
            url += escape != escapes.end() ? escape->second : std::string(1, character);
        }
        return url;
    }

    std::filesystem::path directory_;
    double loadTime_;
    Table list_;
    std::ostringstream text_;
    int line_ = 2;
};

} // namespace

bool isSourceList(const std::filesystem::path& file)
{
    return isOneOf(lowerCase(file.extension().string()), {".csv", ".tsv"});
}

std::string sceneOfSourceList(const std::filesystem::path& file, double loadTime)
{
    return ListedScene(file, loadTime).text();
}

} // namespace scenesound::core
