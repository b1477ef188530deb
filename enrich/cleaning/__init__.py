"""Finding annotation errors. Internal: use `enrich.suspects`."""
