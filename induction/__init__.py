"""What is learned from a corpus: its CFG and its properties. Internal: import `enrich`."""
