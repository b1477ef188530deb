"""What the parser, the chunkers, the tagger and the n-gram grammar share."""
