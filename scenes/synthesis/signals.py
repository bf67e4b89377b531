"""Building blocks. A signal is an array of samples; several channels are its columns."""

import numpy as np
from scipy.signal import butter, fftconvolve, sosfilt

SAMPLE_RATE = 32000


def sample_count(seconds):
    return round(seconds * SAMPLE_RATE)


def timeline(seconds):
    return np.arange(sample_count(seconds)) / SAMPLE_RATE


def silence(seconds):
    return np.zeros(sample_count(seconds))


def sine(frequency, time, phase=0.0):
    return np.sin(2 * np.pi * frequency * time + phase)


def with_peak(signal, peak):
    return signal * (peak / np.abs(signal).max())


def faded(signal, attack, release):
    """The signal with raised-cosine ends, their lengths given in seconds."""
    time = np.arange(len(signal)) / SAMPLE_RATE
    envelope = np.ones(len(signal))

    for distance_from_end, length in ((time, attack), (time[::-1], release)):
        if length > 0:
            envelope *= np.sin(np.pi / 2 * np.minimum(distance_from_end / length, 1)) ** 2

    return signal * envelope


def add_wrapped(track, start, signal):
    """Mixes the signal in at `start` seconds. What passes the end comes round to the beginning."""
    positions = (sample_count(start) + np.arange(len(signal))) % len(track)
    np.add.at(track, positions, signal)


def low_passed(signal, cutoff):
    return sosfilt(butter(2, cutoff, fs=SAMPLE_RATE, output="sos"), signal)


def high_passed(signal, cutoff):
    return sosfilt(butter(2, cutoff, "highpass", fs=SAMPLE_RATE, output="sos"), signal)


def band_noise(random, seconds, lowest, highest):
    """Noise of unit power between two frequencies. Shaped as a spectrum, it loops seamlessly."""
    count = sample_count(seconds)
    frequencies = np.fft.rfftfreq(count, 1 / SAMPLE_RATE)

    response = frequencies**2 / np.hypot(frequencies**2, lowest**2)
    response /= np.hypot(1, (frequencies / highest) ** 2)

    noise = np.fft.irfft(np.fft.rfft(random.standard_normal(count)) * response, count)
    return noise / noise.std()


def room_response(random, seconds):
    """An impulse response of unit energy that falls by 60 dB, the treble sooner than the bass."""
    decay = 10 ** (-3 * timeline(seconds) / seconds)
    bass = band_noise(random, seconds, 150, 1500) * decay
    treble = band_noise(random, seconds, 1500, 6000) * decay**2

    response = faded(bass + treble, 0.03, 0.1)
    return response / np.linalg.norm(response)


def with_reverb(random, track, seconds, amount):
    """The track in a room. The tail wraps round, so a loop stays seamless."""
    result = track.copy()
    add_wrapped(result, 0.02, amount * fftconvolve(track, room_response(random, seconds)))
    return result
