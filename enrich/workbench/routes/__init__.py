"""Each module has the JSON routes of one page, which only read the request and call the workspace."""
