"""What decides: the verdicts on a schedule, and a folder for each kind of certificate."""
