"""Other people's files: rosters and answer tables."""
