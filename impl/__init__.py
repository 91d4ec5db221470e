"""Definitions, mechanisms and schedulers. No Z3, no files, no printing. Internal to fairspec."""
