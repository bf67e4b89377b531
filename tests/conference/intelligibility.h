#pragma once

#include "tests/support/signal.h"

namespace scenesound::core::test {

/// Eight seconds of English, spoken by the flite synthesiser in the ffmpeg command.
Signal spokenText(int rate);

/// Through the ffmpeg command.
Signal resampled(const Signal& signal, int rate);

/// The short-time objective intelligibility of Taal, Hendriks, Heusdens and Jensen (2011), from 0
/// to 1. Both signals are at 10 kHz.
///
/// A jitter buffer changes its delay as it goes, so each second of the clean speech is first found
/// in what was heard.
double intelligibility(const Signal& clean, const Signal& heard);

} // namespace scenesound::core::test
