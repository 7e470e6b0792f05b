"""Reading an answer, and judging it."""
