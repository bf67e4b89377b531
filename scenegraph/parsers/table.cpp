#include "scenegraph/parsers/table.h"

#include "scenegraph/parsers/text_encoding.h"
#include "scenegraph/text.h"

#include <algorithm>
#include <charconv>
#include <fstream>
#include <numeric>

namespace scenesound::core {
namespace {

constexpr std::uintmax_t largestTable = std::uintmax_t{256} << 20;

std::string readTableText(const std::filesystem::path& file, std::string_view content)
{
    const auto fail = [&](const std::string& cause) {
        throw Error({file.native()}, "cannot read the " + std::string(content) + ": " + cause);
    };

    std::error_code error;
    if (!is_regular_file(file, error)) {
        fail(error ? error.message() : "not a regular file");
    }
    if (file_size(file, error) > largestTable) {
        fail("it is larger than " + std::to_string(largestTable >> 20) + " MiB");
    }
    std::ifstream stream(file, std::ios::binary);
    if (!stream) {
        fail(std::generic_category().message(errno));
    }
    return toUtf8({std::istreambuf_iterator<char>(stream), {}});
}

std::vector<std::string_view> linesOfTable(std::string_view text)
{
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        text.remove_prefix(lines.emplace_back(text.substr(0, text.find_first_of("\r\n"))).size());
        text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    }
    return lines;
}

/// Commas come last, since beside the others they are decimal marks.
char separatorIn(std::string_view line)
{
    std::string unquoted;
    bool isQuoted = false;
    for (const char character : trimmed(line)) {
        isQuoted = isQuoted != (character == '"');
        unquoted += isQuoted ? '"' : character;
    }
    for (const char separator : {';', '\t', ','}) {
        if (unquoted.find(separator) != std::string::npos) {
            return separator;
        }
    }
    return ' ';
}

/// Less the empty ones at the end.
std::vector<std::string> cellsOf(std::string_view line, char separator)
{
    std::vector<std::string> cells(1);
    bool isQuoted = false;
    for (std::size_t index = 0; index < line.size(); ++index) {
        if (isQuoted && line.substr(index).starts_with("\"\"")) {
            cells.back() += line[++index];
        } else if (line[index] == '"') {
            isQuoted = !isQuoted;
        } else if (isQuoted || line[index] != separator) {
            cells.back() += line[index];
        } else if (separator != ' ' || !cells.back().empty()) {
            cells.emplace_back();
        }
    }

    for (std::string& cell : cells) {
        cell = std::string(trimmed(cell));
    }
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
    return cells;
}

/// Such as #REF!, #NAME? and #N/A, which begin as a comment does.
bool isSpreadsheetError(std::string_view cell)
{
    const bool isOneWordInCapitals =
        cell.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?") == std::string_view::npos;
    return cell == "#N/A" || (isOneWordInCapitals && (cell.ends_with('!') || cell.ends_with('?')));
}

std::optional<double> numberInCell(std::string cell)
{
    constexpr std::string_view typesetMinus = "−";
    if (cell.starts_with(typesetMinus)) {
        cell = std::string("-").append(cell, typesetMinus.size());
    }
    std::ranges::replace(cell, ',', '.');

    double number = 0;
    const char* end = cell.data() + cell.size();
    const auto [stop, error] =
        std::from_chars(cell.data() + (cell.starts_with('+') ? 1 : 0), end, number);
    return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

} // namespace

Table::Table(const std::filesystem::path& file, std::vector<Names> columns,
             std::string_view content)
    : file_(file.string()), columns_(std::move(columns)), order_(columns_.size())
{
    std::iota(order_.begin(), order_.end(), 0);

    const std::string text = readTableText(file, content);
    const std::vector<std::string_view> lines = linesOfTable(text);
    for (std::size_t index = findNames(lines); index < lines.size(); ++index) {
        addRow(lines[index], static_cast<int>(index + 1));
    }

    if (rows_.empty()) {
        throw Error({file_},
                    "it holds no " + std::string(content) + "; the columns are " + listOfColumns());
    }
}

/// Some programs put the names into a comment.
std::size_t Table::findNames(std::span<const std::string_view> lines)
{
    constexpr std::size_t longestTitle = 30;

    for (std::size_t index = 0; index < std::min(lines.size(), longestTitle); ++index) {
        const bool isComment = trimmed(lines[index]).starts_with('#');
        const std::string_view text = isComment ? trimmed(lines[index]).substr(1) : lines[index];
        const Row row{static_cast<int>(index + 1), cellsOf(text, separatorIn(text))};

        const auto names = std::ranges::count_if(
            row.cells, [this](const std::string& cell) { return columnNamed(cell).has_value(); });
        const bool areAllNames = names == std::ssize(row.cells);
        const bool mayBeProse = isComment || separatorIn(text) == ' ';
        if (names > (isComment ? 1 : 0) && (areAllNames || !mayBeProse)) {
            separator_ = row.cells.size() > 1 ? separatorIn(text) : ',';
            takeNames(row);
            return index + 1;
        }
    }
    return 0;
}

void Table::takeNames(const Row& row)
{
    std::vector<std::optional<std::size_t>> order;
    for (const std::string& name : row.cells) {
        const std::optional<std::size_t> column = columnNamed(name);
        if (!column && !name.empty()) {
            warnings_.push_back({file_, row.line,
                                 "the column " + inQuotes(name) +
                                     " is left out; the known ones are " + listOfColumns()});
        } else if (column && std::ranges::count(order, column) > 0) {
            throw Error({file_, row.line}, "the column " + inQuotes(name) + " comes twice");
        }
        order.push_back(column);
    }
    order_ = std::move(order);
}

void Table::addRow(std::string_view text, int line)
{
    const char separator = separator_.value_or(separatorIn(text));
    Row row{line, cellsOf(text, separator)};
    if (row.cells.empty() ||
        (trimmed(text).starts_with('#') && !isSpreadsheetError(row.cells.front()))) {
        return;
    }
    if (row.cells.size() > order_.size()) {
        throw Error({file_, line}, "the row has " + std::to_string(row.cells.size()) +
                                       " cells, but there are " + std::to_string(order_.size()) +
                                       " columns");
    }
    if (row.cells.size() > 1) {
        separator_ = separator;
    }
    rows_.push_back(std::move(row));
}

std::optional<std::size_t> Table::columnNamed(std::string_view name) const
{
    const std::string wanted = lowerCase(name);
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        if (std::ranges::count(columns_[column], wanted) > 0) {
            return column;
        }
    }
    return std::nullopt;
}

std::string Table::listOfColumns() const
{
    std::string list;
    for (const Names& names : columns_) {
        appendToList(list, names.front());
    }
    return list;
}

std::string_view Table::text(std::size_t row, std::size_t column) const
{
    const auto cell = std::ranges::find(order_, std::optional(column));
    const auto index = static_cast<std::size_t>(cell - order_.begin());
    const std::vector<std::string>& cells = rows_[row].cells;
    return index < cells.size() ? std::string_view(cells[index]) : std::string_view();
}

std::optional<double> Table::number(std::size_t row, std::size_t column, double least,
                                    double most) const
{
    const std::string cell(text(row, column));
    const std::optional<double> number = numberInCell(cell);
    if (cell.empty() || (number && *number >= least && *number <= most)) {
        return number;
    }
    throw Error(placeOf(row), std::string(columns_[column].front()) + " is " + inQuotes(cell) +
                                  ", and must be a number from " + toText(least) + " to " +
                                  toText(most));
}

std::vector<double> Table::risingTimes(std::size_t column) const
{
    constexpr double latest = 1e7;

    std::vector<double> times;
    for (std::size_t row = 0; row < rows(); ++row) {
        const std::optional<double> time = number(row, column, -latest, latest);
        if (!time) {
            throw Error(placeOf(row), "the row has no time");
        }
        if (!times.empty() && *time < times.back()) {
            throw Error(placeOf(row),
                        "the time goes back from " + toText(times.back()) + " to " + toText(*time));
        }
        times.push_back(*time);
    }
    return times;
}

} // namespace scenesound::core
