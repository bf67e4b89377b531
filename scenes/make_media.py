#!/usr/bin/env python3
"""Synthesises the media of the demonstration worlds into the media folder."""

from pathlib import Path

from synthesis import movie, music, outdoors
from synthesis.encoding import write_audio, write_movie

MEDIA_FOLDER = Path(__file__).resolve().parent / "media"


def main():
    MEDIA_FOLDER.mkdir(exist_ok=True)

    write_audio(MEDIA_FOLDER / "music-box.ogg", music.music_box())
    write_audio(MEDIA_FOLDER / "duet.ogg", music.duet(), vorbis_quality=2)
    write_audio(MEDIA_FOLDER / "surround.ogg", music.surround_piece(), vorbis_quality=2)
    write_audio(MEDIA_FOLDER / "engine.wav", outdoors.engine())
    write_audio(MEDIA_FOLDER / "thunder.flac", outdoors.thunder())
    write_audio(MEDIA_FOLDER / "rain.ogg", outdoors.rain(), vorbis_quality=1)
    write_movie(MEDIA_FOLDER / "marimba.mkv", movie.frames(), movie.FRAME_RATE, movie.soundtrack())

    for path in sorted(MEDIA_FOLDER.iterdir()):
        print(f"{path.name:16}{path.stat().st_size:8} bytes")


if __name__ == "__main__":
    main()
