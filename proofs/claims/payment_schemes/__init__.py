"""The claim `payment-schemes`."""
