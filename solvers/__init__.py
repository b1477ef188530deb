"""Judging a phrase: one solver per property type, and scores. Internal: import `enrich`."""
