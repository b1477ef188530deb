"""Tree queries: one matcher over columns, and a parser each for Tregex and CorpusSearch."""
