"""Trees, labels, granularity, head finding, readers and writers. Internal: import `enrich`."""
