"""What the public functions and the commands have in common."""
