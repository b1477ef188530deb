"""Suspects, checks, hits and like places, as queues. Each item is a row such as a list of suspects has."""
