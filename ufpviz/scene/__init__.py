"""What is shown and said, as typed plain data."""
