#pragma once

#include "nodes/geometry.h"
#include "renderer/network/osc.h"

namespace scenesound::core {

/// The arguments of a client's command, read one after another. A text may stand for a number. Each
/// function throws an Error that uses the name it was given.
class RemoteArguments {
public:
    explicit RemoteArguments(std::span<const OscMessage::Argument> values) : left_(values) {}

    [[nodiscard]] std::size_t count() const { return left_.size(); }
    [[nodiscard]] bool isEmpty() const { return left_.empty(); }

    double number(std::string_view name, double least, double most);

    /// Gives `usual` if there are no more.
    double numberOr(double usual, std::string_view name, double least, double most);

    /// Any finite number is taken, and brought into the range.
    double clamped(std::string_view name, double least, double most);

    /// In metres.
    Vector3 position();

    const std::string& text(std::string_view name);

    /// A number is spelt out with all its digits.
    std::string spelt(std::string_view name);

    /// Throws if there are more.
    void finish() const;

private:
    const OscMessage::Argument& next(std::string_view name);
    double finiteNumber(std::string_view name);

    std::span<const OscMessage::Argument> left_;
};

} // namespace scenesound::core
