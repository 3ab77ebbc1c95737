"""Numba loops on plain arrays. Importing any module here loads Numba, so callers do it late."""
