"""Ways to find short schedules and strong certificates. Nothing here is trusted: it only proposes."""
