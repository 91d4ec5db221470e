"""The variables and definitions that statements are written in."""
