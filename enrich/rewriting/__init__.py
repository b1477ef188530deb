"""Changing trees by rule. Internal: use `enrich.rewrite`."""
