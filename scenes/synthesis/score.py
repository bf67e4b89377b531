"""A small notation: "A4 C#5:2 -" is an A of one step, a C sharp of two and a rest of one.

"A3+E4" is a chord, and "|" is a bar line, there only for the reader.
"""

from .signals import add_wrapped, silence

SEMITONES_FROM_A = {"C": -9, "D": -7, "E": -5, "F": -4, "G": -2, "A": 0, "B": 2}


def frequency_of(note):
    semitones = SEMITONES_FROM_A[note[0]] + note.count("#") + 12 * (int(note[-1]) - 4)
    return 440 * 2 ** (semitones / 12)


def notes_in(score, step_seconds):
    """Yields the start, length and name of each note."""
    start = 0

    for word in score.replace("|", " ").split():
        chord, _, steps = word.partition(":")
        length = int(steps or 1) * step_seconds

        if chord != "-":
            for note in chord.split("+"):
                yield start, length, note

        start += length


def perform(random, instrument, score, step_seconds, seconds):
    """A looping track of the score, played in strict time but with an uneven touch."""
    track = silence(seconds)

    for start, length, note in notes_in(score, step_seconds):
        touch = random.uniform(0.8, 1)
        add_wrapped(track, start, touch * instrument(frequency_of(note), length))

    return track
