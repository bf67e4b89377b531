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

/// A name in a list is a file's, in which these characters mean nothing.
std::string urlOfListed(std::string_view name)
{
    const std::map<char, std::string> escapes{{'%', "%25"}, {'#', "%23"}, {'?', "%3F"}};
    std::string url;
    for (const char character : name) {
        const auto escape = escapes.find(character);
        url += escape != escapes.end() ? escape->second : std::string(1, character);
    }
    return url;
}

/// Writes the scene, with each source on one line.
class ListedScene {
public:
    ListedScene(const std::filesystem::path& file, double loadTime, UrlResolver& resolver,
                Diagnostics& diagnostics)
        : resolver_(resolver), diagnostics_(diagnostics), loadTime_(loadTime),
          list_(file,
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
        passOnWarnings(list_);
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

    [[nodiscard]] SourceList result() const { return {text_.str(), lastStart_}; }

private:
    void addSource(std::size_t row)
    {
        fileIn(row, SoundFile); // In a scene, one that is missing would only be a warning.

        const std::string name = "Source" + std::to_string(row + 1);
        const Vector3 place = pointIn(list_, row, PlaceX, Vector3::Zero());
        ListedPath path = list_.text(row, PathFile).empty() ? ListedPath{{0}, {Vector3::Zero()}}
                                                            : readPath(fileIn(row, PathFile).file);
        for (Vector3& point : path.points) {
            point += place;
        }

        const double start = list_.number(row, Start, 0, 1e7).value_or(0);
        lastStart_ = std::max(lastStart_, start);

        const bool moves = path.times.back() > path.times.front();
        text_ << " DEF " << name << " SpatialSound { enableHRTF TRUE dopplerEnabled TRUE location ";
        addPoint(moves ? path.points.front() : path.points.back());
        text_ << "gain " << list_.number(row, Level, 0, 1e6).value_or(1);
        text_ << " children AudioClip { url "
              << std::quoted(urlOfListed(list_.text(row, SoundFile)));
        text_ << " startTime " << loadTime_ + start;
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

    Resource fileIn(std::size_t row, Listed column)
    {
        const std::string_view name = list_.text(row, column);
        if (name.empty()) {
            throw Error(list_.placeOf(row), "the row names no sound file");
        }
        try {
            return resolver_.resolve(urlOfListed(name), list_.placeOf(row).file);
        } catch (const Error& error) {
            throw Error(list_.placeOf(row), "cannot use " + inQuotes(name) + ": " + error.what());
        }
    }

    ListedPath readPath(const std::filesystem::path& file)
    {
        const Table table(file, {{"time", "t", "seconds"}, {"x"}, {"y"}, {"z"}}, "positions");
        passOnWarnings(table);

        ListedPath path{table.risingTimes(0), {}};
        for (std::size_t row = 0; row < table.rows(); ++row) {
            path.points.push_back(
                pointIn(table, row, 1, row > 0 ? path.points.back() : Vector3::Zero()));
        }
        return path;
    }

    void passOnWarnings(const Table& table)
    {
        for (const Message& warning : table.warnings()) {
            diagnostics_.warn({warning.file, warning.line}, warning.text);
        }
    }

    UrlResolver& resolver_;
    Diagnostics& diagnostics_;
    double loadTime_;
    Table list_;
    std::ostringstream text_;
    int line_ = 2;
    double lastStart_ = 0;
};

} // namespace

bool isSourceList(const std::filesystem::path& file)
{
    return isOneOf(lowerCase(file.extension().string()), {".csv", ".tsv"});
}

SourceList SourceList::read(const std::filesystem::path& file, double loadTime,
                            UrlResolver& resolver, Diagnostics& diagnostics)
{
    return ListedScene(file, loadTime, resolver, diagnostics).result();
}

} // namespace scenesound::core
