"""`qgen export`: from a record to a question bank."""
