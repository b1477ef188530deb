def listed(opened):
    return [(each["label"], each["kind"], each["count"]) for each in opened.get("labels")["labels"]]


def test_phrases_and_tags_without_indices_or_notes(workbench, tmp_path):
    path = tmp_path / "a.psd"
    path.write_text("( (IP (NP-1 (N a)) (NP (N b) (N c))) (ID a,1))\n")
    assert listed(workbench(path)) == [("N", "tag", 3), ("NP", "phrase", 2), ("IP", "phrase", 1)]


def test_relations_tags_and_features(workbench, tmp_path):
    path = tmp_path / "a.conllu"
    path.write_text(
        "1\ta\ta\tNOUN\t_\tCase=Nom|Number=Sing\t0\troot\t_\t_\n2\tb\tb\tNOUN\tNN\tCase=Nom\t1\tnmod\t_\t_\n\n"
    )
    assert set(listed(workbench(path))) == {
        ("NOUN", "tag", 2),
        ("Case=Nom", "feature", 2),
        ("Number=Sing", "feature", 1),
        ("NN", "xpos", 1),
        ("root", "relation", 1),
        ("nmod", "relation", 1),
    }
