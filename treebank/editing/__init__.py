"""Changing trees in the files that hold them."""
