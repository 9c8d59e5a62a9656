"""From a model or a result to a picture: one QPainter routine for the screen, PNG, SVG and PDF."""
