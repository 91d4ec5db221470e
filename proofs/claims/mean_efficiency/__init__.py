"""The claim `mean-efficiency`."""
