"""Still pictures: one list of shapes, and a painter for each format."""
