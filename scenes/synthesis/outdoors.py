"""An aeroplane's engine, thunder and rain."""

import numpy as np

from .signals import (
    add_wrapped,
    band_noise,
    faded,
    high_passed,
    low_passed,
    sample_count,
    silence,
    sine,
    timeline,
    with_peak,
    with_reverb,
)

ENGINE_SECONDS = 2
ENGINE_CYCLE_FREQUENCY = 25
BLADE_FREQUENCY = 100
STRONGEST_FREQUENCY = 200

THUNDER_SECONDS = 7.5
RAIN_SECONDS = 6


def engine_partial(random, frequency, time):
    """One harmonic of the engine's cycle, fluttering. Those of the propeller stand out."""
    amplitude = 0.3 / np.hypot(1, frequency / 550) ** 1.4

    if frequency % BLADE_FREQUENCY != 0:
        amplitude *= random.uniform(0.15, 0.45)

    flutter = 1 + 0.25 * band_noise(random, ENGINE_SECONDS, 1, 9)

    # Nearly equal phases gather the partials into the pulses of an exhaust.
    return amplitude * flutter * sine(frequency, time, random.normal(0, 0.9))


def engine():
    """A piston engine and its propeller, with one steady partial well above the others."""
    random = np.random.default_rng(4)
    time = timeline(ENGINE_SECONDS)
    sound = sine(STRONGEST_FREQUENCY, time)

    for frequency in range(50, 4000, ENGINE_CYCLE_FREQUENCY):
        if frequency != STRONGEST_FREQUENCY:
            sound += engine_partial(random, frequency, time)

    blade_pulses = (0.5 + 0.5 * sine(BLADE_FREQUENCY, time)) ** 3
    sound += 0.2 * (0.35 + blade_pulses) * band_noise(random, ENGINE_SECONDS, 400, 3000)

    # Start between two exhaust pulses, so that the loop has its seam on a gentle slope.
    return with_peak(np.roll(sound, sample_count(0.025)), 0.68)


def shock_wave(seconds):
    """The N-shaped pressure wave that one stretch of a lightning channel sends out."""
    return 1 - 2 * timeline(seconds) / seconds


def thunder_crack(random):
    """The nearest stretch, at full strength on the first sample, then the branches tearing."""
    time = timeline(THUNDER_SECONDS)
    tearing = silence(THUNDER_SECONDS)

    for start in 0.01 + random.gamma(1.2, 0.22, 320):
        strength = random.normal() * np.exp(-start / 0.5)
        add_wrapped(tearing, start, strength * shock_wave(random.uniform(0.0005, 0.007)))

    crack = with_peak(low_passed(tearing, 4500), 0.75)
    crack += 0.25 * band_noise(random, THUNDER_SECONDS, 400, 6000) * np.exp(-time / 0.06)
    add_wrapped(crack, 0, 1.2 * shock_wave(0.006))

    return crack


def thunder_roll(random, start, strength):
    """One swell of the rumble. The later it comes, the more treble the air has taken."""
    time = timeline(THUNDER_SECONDS)
    age = np.maximum(time - start, 0) / (0.14 + 0.07 * start)
    swell = age * np.exp(1 - age)

    roughness = np.exp(0.35 * band_noise(random, THUNDER_SECONDS, 2, 14))
    noise = band_noise(random, THUNDER_SECONDS, 35, 90 + 330 * np.exp(-start / 2))

    return strength * swell * roughness * noise


def thunder():
    """A crack that starts on the first sample, and a rumble that rolls away to silence."""
    random = np.random.default_rng(5)
    rolls = [(0.02, 1), (0.6, 0.7), (1.4, 0.95), (2.3, 0.55), (3.1, 0.6), (4.2, 0.35), (5.2, 0.2)]
    rumble = with_peak(sum(thunder_roll(random, *roll) for roll in rolls), 1.2)

    compressed = np.tanh(high_passed(thunder_crack(random) + rumble, 20))
    return with_peak(faded(compressed, 0, 2), 0.69)


def raindrop(random):
    """The rising ring of the bubble that a drop leaves in a puddle."""
    time = timeline(0.04)
    frequency = random.uniform(900, 5000) * (1 + 4 * time)
    decay = random.uniform(0.001, 0.006)

    return random.uniform() ** 4 * sine(frequency, time) * np.exp(-time / decay)


def rain_channel(random):
    drops = silence(RAIN_SECONDS)

    for start in random.uniform(0, RAIN_SECONDS, 900):
        add_wrapped(drops, start, raindrop(random))

    hiss = 0.09 * band_noise(random, RAIN_SECONDS, 900, 5000)
    wash = 0.05 * band_noise(random, RAIN_SECONDS, 150, 900)

    return with_reverb(random, drops, 0.5, 0.4) + hiss + wash


def rain():
    random = np.random.default_rng(6)
    return with_peak(np.column_stack([rain_channel(random), rain_channel(random)]), 0.55)
