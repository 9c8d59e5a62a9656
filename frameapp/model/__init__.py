"""What a frame is: frozen records, their validation, and edits as pure functions."""
