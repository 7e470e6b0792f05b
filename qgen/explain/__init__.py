"""A variant as a document: wording, working and figures."""
