"""The three pieces of music: in mono, in stereo and in 5.1."""

import numpy as np

from .instruments import bass, chime, comb_tooth, flute, guitar, marimba, strings
from .score import perform
from .signals import faded, sample_count, silence, with_peak, with_reverb

LULLABY_MELODY = """
    E6:3 D6 C6:2 | B5:2 D6:2 G5:2 | A5:2 C6 D6 E6:2 | B5:4 G5:2 |
    A5:2 F6:3 E6 | E6:2 C6:2 G5:2 | A5 C6 F6:2 E6:2 | D6:3 B5 C6 D6
"""
LULLABY_ACCOMPANIMENT = """
    C4 G4 E5:2 G4:2 | B3 G4 D5:2 G4:2 | A3 E4 C5:2 E4:2 | E4 G4 B4:2 E5:2 |
    F4 A4 C5:2 A4:2 | C4 G4 E5:2 G4:2 | D4 A4 F5:2 A4:2 | G3 D4 B4:2 F5:2
"""

DUET_GUITAR = """
    D3 A3 D4 F#4 A3 D4 E4 A3   | C#3 A3 C#4 E4 A3 C#4 E4 A3 |
    B2 F#3 B3 D4 F#3 B3 C#4 D4 | F#2 F#3 A3 C#4 F#3 A3 C#4 A3 |
    G2 D3 G3 B3 D3 G3 A3 B3    | F#2 D3 A3 D4 D3 A3 D4 A3 |
    E2 E3 G3 B3 E3 G3 D4 B3    | A2 E3 A3 D4 A2 E3 G3 C#4
"""
DUET_FLUTE = """
    F#5:3 G5 A5:2 D6:2 | C#6:3 B5 A5:3 - | B5:2 A5 F#5 D5:2 F#5:2 | A5:6 -:2 |
    B5:3 A5 G5:2 B5:2 | A5:2 F#5 E5 D5:3 - | E5 F#5 G5:2 B5:2 G5 F#5 | E5:6 -:2
"""

# The parts of the 5.1 piece in channel order: instrument, peak level, reverb and score.
SURROUND_PARTS = [
    (marimba, 0.42, 0.25, """
        A3 - E4 A4 - E4 C#4 E4 | F#3 - C#4 F#4 - C#4 A3 C#4 | D4 - A4 D5 - A4 F#4 A4 |
        E4 - B4 E5 - B4 G#4 B4 | D4 - A4 D5 - A4 F#4 A4 | E4 - B4 E5 - D5 B4 G#4 | A3+A4
    """),
    (guitar, 0.42, 0.25, """
        A2:2 E3+A3+C#4:3 E3+A3+C#4:2 B3 | F#2:2 F#3+A3+C#4:3 F#3+A3+C#4:2 E4 |
        D3:2 F#3+A3+D4:3 F#3+A3+D4:2 E4 | E3:2 G#3+B3+E4:3 G#3+B3+E4:2 B3 |
        D3:2 F#3+A3+D4:3 F#3+A3+D4:2 E4 | E3:2 G#3+B3+E4:3 G#3+B3+D4:3 | A2+E3+A3+C#4:4
    """),
    (flute, 0.28, 0.3, """
        E5:3 C#5 E5:2 A5:2 | A5:3 G#5 F#5:3 - | F#5:2 A5:2 D6:2 C#6 A5 | B5:6 -:2 |
        A5:3 F#5 A5:2 D6:2 | C#6:2 B5:2 G#5:2 B5:2 | A5:6
    """),
    (bass, 0.3, 0, """
        A1:3 A1:3 E2:2 | F#1:3 F#1:3 C#2:2 | D2:3 D2:3 A1:2 | E2:3 E2:3 B1:2 |
        D2:3 D2:3 A1:2 | E2:3 B1:3 E2:2 | A1:8
    """),
    (strings, 0.3, 0.4, """
        C#4+E4:8 | C#4+F#4:8 | D4+F#4:8 | B3+G#4:8 | D4+A4:8 | E4+G#4:8 | C#4+E4:6
    """),
    (chime, 0.3, 0.4, """
        A5:4 - E6 C#6:2 | -:4 - C#6 A5:2 | D6:4 F#6:4 | -:3 E6 B5 G#5 E5:2 |
        F#5:4 - A5 F#6:2 | E6:4 D6:4 | C#6 E6 A6
    """),
]

# The instrument and frequency with which each channel announces itself.
ROLL_CALL = [(marimba, 440), (guitar, 220), (flute, 660), (bass, 55), (flute, 330), (chime, 880)]
ROLL_CALL_TURN_SECONDS = 0.5


def music_box():
    """A waltz of eight bars, 12 seconds."""
    random = np.random.default_rng(1)
    melody = perform(random, comb_tooth, LULLABY_MELODY, 0.25, 12)
    accompaniment = perform(random, comb_tooth, LULLABY_ACCOMPANIMENT, 0.25, 12)

    return with_peak(with_reverb(random, melody + 0.5 * accompaniment, 1.8, 0.25), 0.66)


def duet():
    """Guitar on the left and flute on the right, 16 seconds. Not even the reverb is shared."""
    random = np.random.default_rng(2)
    left = with_reverb(random, perform(random, guitar, DUET_GUITAR, 0.25, 16), 1.5, 0.25)
    right = with_reverb(random, perform(random, flute, DUET_FLUTE, 0.25, 16), 1.8, 0.3)

    return np.column_stack([with_peak(left, 0.66), with_peak(right, 0.45)])


def roll_call():
    """Each channel alone in turn. A note ends early so that the turns stay apart once encoded."""
    turn = sample_count(ROLL_CALL_TURN_SECONDS)
    length = sample_count(0.45)
    channels = np.zeros((turn * len(ROLL_CALL), len(ROLL_CALL)))

    for channel, (instrument, frequency) in enumerate(ROLL_CALL):
        note = faded(instrument(frequency, ROLL_CALL_TURN_SECONDS)[:length], 0, 0.1)
        channels[channel * turn : channel * turn + length, channel] = with_peak(note, 0.5)

    return channels


def surround_part(random, instrument, peak, reverb, score):
    """One channel of the ensemble, 15 seconds, dying away before the next roll call."""
    dry = np.concatenate([perform(random, instrument, score, 0.25, 15), silence(2)])
    wet = with_reverb(random, dry, 1.6, reverb)[: sample_count(15)]

    return with_peak(faded(wet, 0, 0.6), peak)


def surround_piece():
    """The roll call and then the ensemble, 18 seconds, in the order L R C LFE SL SR."""
    random = np.random.default_rng(3)
    ensemble = np.column_stack([surround_part(random, *part) for part in SURROUND_PARTS])

    return np.concatenate([roll_call(), ensemble])
