"""The drawing area: its view, its snaps and what is painted over the picture."""
