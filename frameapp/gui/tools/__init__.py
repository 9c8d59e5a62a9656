"""What the mouse does on the canvas. One gesture is one undo step."""
