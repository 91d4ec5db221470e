"""Proofs and counterexample search over Z3. Internal to fairspec."""
