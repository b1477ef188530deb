"""What labels mean: categories, features and heads. The knowledge of each tagset is in `data/`."""
