#pragma once

#include "tests/support/signal.h"

#include <string>

namespace scenesound::core::test {

// Pieces of audio graphs, in VRML's syntax.

/// `head` is a node's type, perhaps after a DEF.
std::string nodeOver(std::string_view head, std::string_view fields, std::string_view children);

std::string heardDirectly(std::string_view children, std::string_view fields = "");

std::string loopingClip(std::string_view url);

/// A sine of amplitude 0.5, named Osc.
std::string oscillator(double frequency, std::string_view fields = "");

/// The channels one after another, in brackets.
std::string floatsOf(const std::vector<Signal>& channels);

/// A BufferAudioSource named Buffer.
std::string bufferSource(const std::vector<Signal>& channels, std::string_view fields = "");

/// Nodes that take an SFFloat, such as "Osc.frequency", evenly from one value to the other, and
/// again every `period` seconds. An SFTime takes no route from them.
std::string routedSweep(std::string_view target, double period, double from, double to);

} // namespace scenesound::core::test
