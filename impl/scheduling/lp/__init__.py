"""The linear relaxation: weights that certify a bound and guide the search, and its rounding."""
