"""The enrichment. `steps` tells its story; docs/architecture.md draws it."""
