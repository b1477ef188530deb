"""What users hold and call. `enrich/__init__.py` names the public part."""
