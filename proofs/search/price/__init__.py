"""The price of fairness at one size."""
