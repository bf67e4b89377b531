"""Writes media files through the ffmpeg command, with the same bytes on every run."""

import subprocess
import tempfile

import numpy as np

from .signals import SAMPLE_RATE

LAYOUTS = {1: "mono", 2: "stereo", 6: "5.1"}
LOSSLESS_CODECS = {".wav": "pcm_s16le", ".flac": "flac"}
REPEATABLE = "-fflags +bitexact -flags +bitexact -map_metadata -1 -threads 1".split()


def run_ffmpeg(arguments, path, input_bytes):
    command = ["ffmpeg", "-loglevel", "error", "-y", *arguments, *REPEATABLE, str(path)]
    subprocess.run(command, input=input_bytes, check=True)


def sample_bytes(signal):
    return np.round(signal * 32767).astype("<i2").tobytes()


def audio_input(signal):
    """The arguments that read the signal from standard input."""
    layout = LAYOUTS[1 if signal.ndim == 1 else signal.shape[1]]
    return f"-f s16le -ar {SAMPLE_RATE} -channel_layout {layout} -i pipe:0".split()


def write_audio(path, signal, vorbis_quality=5):
    """Encodes the signal in the format that the path's extension names."""
    if path.suffix == ".ogg":
        codec = ["-c:a", "libvorbis", "-q:a", str(vorbis_quality)]
    else:
        codec = ["-c:a", LOSSLESS_CODECS[path.suffix]]

    run_ffmpeg(audio_input(signal) + codec, path, sample_bytes(signal))


def write_movie(path, frames, frame_rate, signal):
    """Encodes H.264 with FLAC, which adds no padding that would shift the notes or break the loop."""
    _, height, width, _ = frames.shape
    video_format = f"-f rawvideo -pixel_format rgb24 -video_size {width}x{height}".split()
    codecs = "-c:v libx264 -crf 23 -pix_fmt yuv420p -c:a flac".split()

    with tempfile.NamedTemporaryFile() as pictures:
        pictures.write(frames.tobytes())
        pictures.flush()

        video_input = video_format + ["-framerate", str(frame_rate), "-i", pictures.name]
        run_ffmpeg(video_input + audio_input(signal) + codecs, path, sample_bytes(signal))
