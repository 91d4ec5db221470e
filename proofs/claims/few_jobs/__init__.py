"""The claim `few-jobs`."""
