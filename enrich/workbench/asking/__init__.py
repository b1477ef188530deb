"""Questions to the open treebank: queries, counts and the grammar."""
