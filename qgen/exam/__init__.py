"""Building an exam, its record, and marking a class."""
