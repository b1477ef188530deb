"""Unsure brackets, suspects, checks, hits and like places, as queues. An item is a row as in a list of suspects."""
