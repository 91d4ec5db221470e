"""The trusted base of the theorems for all sizes: `terms`, their translation `smtlib`, and the `kernel`."""
