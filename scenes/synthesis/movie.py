"""A ball that plays a tune by bouncing on the bars of a marimba."""

import colorsys

import numpy as np

from .instruments import marimba
from .score import frequency_of, perform
from .signals import with_peak, with_reverb

WIDTH = 320
HEIGHT = 180
FRAME_RATE = 25
FRAMES_PER_BOUNCE = 10
BOUNCE_SECONDS = FRAMES_PER_BOUNCE / FRAME_RATE

BARS = "A3 C4 D4 E4 G4 A4 C5 D5".split()
TUNE = "A4 E4 G4 A4 C5 A4 D5 C5 A4 G4 E4 D4 A3 C4 E4 G4".split()

BAR_TOP = 136
BALL_RADIUS = 9
BOUNCE_HEIGHT = 85

ROWS, COLUMNS = np.mgrid[:HEIGHT, :WIDTH]


def soundtrack():
    random = np.random.default_rng(7)
    track = perform(random, marimba, " ".join(TUNE), BOUNCE_SECONDS, len(TUNE) * BOUNCE_SECONDS)

    return with_peak(with_reverb(random, track, 1.0, 0.15), 0.68)


def bar_centre(note):
    return 34 + 36 * BARS.index(note)


def paint(picture, colour, x, y, half_width, half_height, radius):
    """Paints a rectangle with round corners and soft edges."""
    beyond_x = np.maximum(np.abs(COLUMNS - x) - (half_width - radius), 0)
    beyond_y = np.maximum(np.abs(ROWS - y) - (half_height - radius), 0)
    coverage = np.clip(radius + 0.5 - np.hypot(beyond_x, beyond_y), 0, 1)

    picture += coverage[..., np.newaxis] * (np.array(colour) - picture)


def backdrop():
    depth = ROWS[..., np.newaxis] / HEIGHT
    return (1 - depth) * np.array([0.12, 0.2, 0.42]) + depth * np.array([0.42, 0.22, 0.42])


def paint_bar(picture, note, glow):
    """A bar above its resonator. A struck one dips and pales."""
    x = bar_centre(note)
    half_length = 3500 / frequency_of(note)
    colour = colorsys.hsv_to_rgb(BARS.index(note) / 9, 0.75 - 0.6 * glow, 0.88 + 0.12 * glow)

    paint(picture, (0.75, 0.62, 0.35), x, BAR_TOP + 10 + half_length, 6, half_length, 3)
    paint(picture, colour, x, BAR_TOP + 6 + 3 * glow, 15, 6, 4)


def paint_ball(picture, last_note, next_note, progress):
    x = (1 - progress) * bar_centre(last_note) + progress * bar_centre(next_note)
    y = BAR_TOP - BALL_RADIUS + 3 - BOUNCE_HEIGHT * 4 * progress * (1 - progress)

    paint(picture, (1, 0.96, 0.85), x, y, BALL_RADIUS, BALL_RADIUS, BALL_RADIUS)


def frame(last_note, next_note, progress):
    picture = backdrop()

    for note in BARS:
        paint_bar(picture, note, glow=(1 - progress) ** 2 if note == last_note else 0)

    paint_ball(picture, last_note, next_note, progress)
    return np.round(255 * picture).astype(np.uint8)


def frames():
    """Every picture of the loop, indexed by frame, row, column and colour."""
    return np.array([
        frame(last_note, next_note, step / FRAMES_PER_BOUNCE)
        for last_note, next_note in zip(TUNE, TUNE[1:] + TUNE[:1])
        for step in range(FRAMES_PER_BOUNCE)
    ])
