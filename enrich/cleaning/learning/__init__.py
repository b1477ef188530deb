"""The rules behind a team's corrections: for proposing repairs, and as Tsurgeon scripts."""
