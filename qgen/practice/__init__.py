"""Questions on a screen, for the site and the terminal: hints, checks, diagrams and progress."""
