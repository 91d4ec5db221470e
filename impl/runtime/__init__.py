"""Time, cores, interrupts and other processes. Nothing here knows of schedules."""
