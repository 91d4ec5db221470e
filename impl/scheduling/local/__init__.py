"""Schedules by greedy choice and by local search."""
