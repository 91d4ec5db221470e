"""The command's exit statuses."""

HOLDS, REFUTED, FAILED, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 130
