"""Question banks for other systems to import."""
