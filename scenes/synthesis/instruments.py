"""Instruments. Each takes a frequency and the note's written length, and returns its samples."""

import numpy as np

from .signals import SAMPLE_RATE, band_noise, faded, sine, timeline

HIGHEST_PARTIAL = 0.45 * SAMPLE_RATE


def ringing(frequency, seconds, modes):
    """A struck or plucked body. A mode is (frequency ratio, amplitude, decay time)."""
    time = timeline(seconds)
    tone = np.zeros(len(time))

    for ratio, amplitude, decay in modes:
        if frequency * ratio < HIGHEST_PARTIAL:
            tone += amplitude * np.exp(-time / decay) * sine(frequency * ratio, time)

    return faded(tone, 0.001, 0.08)


def comb_tooth(frequency, seconds):
    """A music box: a steel tongue, its neighbour beating slowly against it."""
    modes = [(1, 1, 0.7), (1.002, 0.25, 0.9), (2, 0.1, 0.4), (6.27, 0.25, 0.1), (17.5, 0.1, 0.02)]
    return ringing(frequency, seconds + 3, modes)


def marimba(frequency, seconds):
    modes = [(1, 1, 0.2), (4, 0.4, 0.06), (9.9, 0.15, 0.018), (2.7, 0.12, 0.008)]
    return ringing(frequency, seconds + 0.9, modes)


def chime(frequency, seconds):
    modes = [(1, 1, 0.8), (2, 0.3, 0.5), (3, 0.12, 0.3), (4, 0.2, 0.2), (6.8, 0.06, 0.06)]
    return ringing(frequency, seconds + 1.5, modes)


def guitar(frequency, seconds):
    """A slightly stiff string, plucked near the bridge and left to ring over the next notes."""
    modes = []

    for harmonic in range(1, 25):
        ratio = harmonic * np.sqrt(1 + 0.00004 * harmonic**2)
        amplitude = np.sin(np.pi * harmonic * 0.18) / harmonic**1.4
        decay = 0.9 / (1 + frequency * harmonic / 900)
        modes.append((ratio, amplitude, decay))

    return ringing(frequency, seconds + 0.9, modes)


def bass(frequency, seconds):
    modes = [(1, 1, 0.9), (2, 0.35, 0.5)]
    return faded(ringing(frequency, seconds, modes), 0.012, 0)


def flute(frequency, seconds):
    """A soft tone with breath in it, and a vibrato that grows as the note is held."""
    seconds += 0.06
    time = timeline(seconds)
    vibrato = np.minimum(time / 0.7, 1) ** 2 * sine(5, time)
    cycles = np.cumsum(frequency * (1 + 0.004 * vibrato)) / SAMPLE_RATE

    amplitudes = [1, 0.35, 0.16, 0.05, 0.025]
    tone = sum(level * sine(harmonic, cycles) for harmonic, level in enumerate(amplitudes, 1))

    random = np.random.default_rng(round(frequency))
    breath = band_noise(random, seconds, frequency, 4000) * (0.015 + 0.06 * np.exp(-time / 0.05))

    return faded((tone + breath) * (1 + 0.12 * vibrato), 0.05, 0.12)


def strings(frequency, seconds):
    """Three mellow players, not quite in tune with each other."""
    time = timeline(seconds + 0.4)
    tone = np.zeros(len(time))

    for player, tuning in enumerate((0.997, 1, 1.004)):
        for harmonic in range(1, 9):
            tone += sine(frequency * tuning * harmonic, time, player * harmonic) / harmonic**1.6

    return faded(tone, 0.3, 0.6)
