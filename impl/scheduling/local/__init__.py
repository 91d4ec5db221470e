"""Schedules by local search."""
