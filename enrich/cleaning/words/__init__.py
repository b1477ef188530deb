"""Suspects in dependency trees: `keys` → `heads` and `labels` → `ranking` → `proposals` → `suspect`."""
