"""What links are physically: outlines, layers, gears and clearance."""
