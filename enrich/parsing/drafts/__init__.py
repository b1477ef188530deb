"""Drafts: raw text as trees that are ready to correct, from any parser. See docs/drafts.md."""
