"""Numbers only: intervals, tests and models. Nothing here knows of trees or pages."""
