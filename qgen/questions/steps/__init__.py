"""Boxes for the working, which `steps = true` adds to each heavy part."""
