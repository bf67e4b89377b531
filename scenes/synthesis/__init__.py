"""Instruments, pieces and encoders behind make_media.py."""
