"""One module per property type. A new module here with a `Solver` subclass adds a type."""
