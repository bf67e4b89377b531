#pragma once

#include "scenegraph/diagnostics.h"

#include <filesystem>
#include <optional>
#include <span>

namespace scenesound::core {

/// A CSV file, as people and spreadsheets save it: in any text encoding, with commas, semicolons,
/// tabs or spaces between its cells, with quotes, decimal commas and `#` comments. A row of names
/// says which column is which, and a title above that is passed over. Every failure is an Error
/// with its file and line.
class Table {
public:
    /// A column's name, and then other words for it, in lower case.
    using Names = std::vector<std::string_view>;

    /// The columns are in the order that a file without names has, and are asked for by that index.
    /// `content` says what a row is, such as "poses". A table without rows is an error.
    Table(const std::filesystem::path& file, std::vector<Names> columns, std::string_view content);

    [[nodiscard]] std::size_t rows() const { return rows_.size(); }
    [[nodiscard]] SourceLocation placeOf(std::size_t row) const { return {file_, rows_[row].line}; }

    /// About columns that it does not know, and leaves out.
    [[nodiscard]] const std::vector<Message>& warnings() const { return warnings_; }

    /// Empty for a cell that is empty or missing.
    [[nodiscard]] std::string_view text(std::size_t row, std::size_t column) const;

    /// Nothing for such a cell.
    [[nodiscard]] std::optional<double> number(std::size_t row, std::size_t column, double least,
                                               double most) const;

    /// A number of seconds that every row must have, and that must not fall from one to the next.
    [[nodiscard]] std::vector<double> risingTimes(std::size_t column) const;

private:
    struct Row {
        int line = 0;
        std::vector<std::string> cells;
    };

    /// Returns how many lines it has taken: none if there are no names.
    std::size_t findNames(std::span<const std::string_view> lines);

    void takeNames(const Row& row);
    void addRow(std::string_view text, int line);
    [[nodiscard]] std::optional<std::size_t> columnNamed(std::string_view name) const;
    [[nodiscard]] std::string listOfColumns() const;

    std::string file_;
    std::vector<Names> columns_;
    std::vector<std::optional<std::size_t>> order_; ///< The column of each cell of a row.
    std::optional<char> separator_;
    std::vector<Row> rows_;
    std::vector<Message> warnings_;
};

} // namespace scenesound::core
