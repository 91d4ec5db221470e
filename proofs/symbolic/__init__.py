"""Running code on unknown numbers at one size, for counterexamples and for the search."""
