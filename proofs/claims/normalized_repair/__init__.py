"""The claim `normalized-repair`."""
