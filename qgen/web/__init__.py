"""The site: practice, assessment, and the lecturer's pages."""
