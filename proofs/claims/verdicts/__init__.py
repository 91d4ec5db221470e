"""The claim `verdicts`."""
