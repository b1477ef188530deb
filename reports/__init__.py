"""Tables, figures, pages and tree drawings. Internal: import `enrich`."""
