"""The window on one member: its checks, its buckling as a strut, and its welds."""
