"""One module for each format that is read or written; `corpus` tells them apart, and `decoding` makes text."""
