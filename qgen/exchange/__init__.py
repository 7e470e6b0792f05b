"""Other people's files: class lists, tables of answers and gradebooks."""
