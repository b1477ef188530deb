"""`enrich open`: a local web app. `routes/` are thin, and `web/` has its pages. Internal."""
