"""Questions to a treebank or a finished run."""
