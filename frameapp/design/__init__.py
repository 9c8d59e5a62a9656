"""Stability checks to EN 1993-1-1:2005 and EN 1999-1-1:2007, on top of analysis results. See docs/checks.md."""
