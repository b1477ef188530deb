"""The tables that sum up a query: counts, rates, texts by patterns, and association."""
