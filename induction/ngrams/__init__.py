"""A grammar from tag sequences alone, by naming their most frequent n-gram over and over."""
