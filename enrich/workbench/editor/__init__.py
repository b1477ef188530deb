"""Correcting one sentence: its steps, the drafts that hold them, and the verdicts on the result."""
