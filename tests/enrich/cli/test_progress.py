from enrich.cli.console import RareNotes


def test_a_log_gets_the_time_left_once_a_minute(monkeypatch):
    said, seconds = [], iter([0, 30, 60, 90, 120, 125])
    monkeypatch.setattr("enrich.cli.console.log.info", lambda text, *values: said.append(text % values))
    note = RareNotes(lambda: next(seconds))
    for done in range(5):
        note("Training", done, 10)
    note("Parsing", 1, 10)
    assert said == ["training: 20% done, about 4 min left.", "training: 40% done, about 3 min left."]
