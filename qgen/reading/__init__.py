"""What a student typed, as a number or a formula. Whether it is right is another matter."""
