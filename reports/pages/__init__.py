"""HTML pages and tree drawings. Their templates, styles and scripts are in `web/`."""
