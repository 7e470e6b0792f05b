"""A marked class, and the tables, feedback and report made from it."""
