"""A search of all schedules, as a certificate: the claim `exact-search`."""
