"""From a section's dimensions to its properties."""
