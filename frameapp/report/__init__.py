"""The calculation steps and the report."""
