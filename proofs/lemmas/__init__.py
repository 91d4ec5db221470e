"""General lemmas, for all sizes: finite sums, extremes and choices, permutations, and schedules."""
