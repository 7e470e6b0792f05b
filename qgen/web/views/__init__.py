"""The pages. Each reads its request, calls one service, and fills in a template."""
