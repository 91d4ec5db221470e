"""Ways to find short schedules and to certify how short they can be."""
