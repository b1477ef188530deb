"""Finding, mending and comparing annotation. Internal: use `enrich.suspects`, `enrich.apply` and `enrich.diff`."""
