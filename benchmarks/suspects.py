"""`enrich suspects` on real corrections and on planted errors. Parts: real, learned, planted, rare, words.

The design was chosen on every second text (the first, third and so on) and on errors planted with the seed 1.
That of learned repairs was chosen within those texts, from every second of them to the others and back.
For words, it was chosen on the genre `answers` of EWT.
"""

import gzip
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

import conllu
import pandas as pd
from common import ENRICH, data, measure
from planting import RARE_BUT_RIGHT, SLIPS, plant, plant_rare_tags

import enrich
from enrich.cleaning.changes import Version, compare_trees
from enrich.cleaning.diff import Diff
from treebank.editing.repairs import edited, read_repair
from treebank.editing.word_edits import WordEdit
from treebank.formats.scanner import read_table
from treebank.tagsets.labels import without_indices

RELEASES = {"IcePaHC": ("icepahc/trees", "icepahc/trees-2024"), "PLAEME": ("plaeme/2018", "plaeme/2023")}


def listed(source, *options):
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "suspects.csv"
        cost = measure(*ENRICH, "suspects", source, "-o", out, *options)
        print(f"  {cost.seconds:.0f} s, {cost.megabytes:.0f} MB")
        return pd.read_csv(out, keep_default_na=False)


def corrections(name):
    """The changed phrases, the sentences without a twin, and those whose structure changed."""
    changes = enrich.diff(*map(data, RELEASES[name]))
    structural = places(changes[changes["kind"].isin(["attachment", "bracket"])])
    if name == "PLAEME":
        return places(changes), {place[:2] for place in places(changes[changes["kind"] == "sentence"])}, structural
    rows = pd.read_csv(data("icepahc/later-corrected.csv"), dtype={"phrase": str}).values.tolist()
    wrong = {(file, sentence, int(phrase)) for file, sentence, phrase in rows if phrase != "unknown"}
    return wrong, {(file, sentence) for file, sentence, phrase in rows if phrase == "unknown"}, structural


def places(table):
    return set(table[["file", "sentence", "phrase"]].itertuples(index=False, name=None))


def report(title, table, top, wrong, unknown, structural):
    known = [place not in unknown for place in zip(table["file"], table["sentence"], strict=True)]
    hits = places(table[known].head(top)) & wrong
    restructured = {place[:2] for place in structural}
    in_restructured = sum(hit[:2] in restructured for hit in hits)
    print(f"  {title}: {len(hits) / top:.1%} of the top {top}; {in_restructured} in restructured trees")


def texts(folder):
    return sorted(path.name for path in data(folder).iterdir())


def real():
    for name, (old, _) in RELEASES.items():
        print(name)
        table, known = listed(data(old)), corrections(name)
        report("all texts", table, 300, *known)
        report("the texts that chose the design", table[table["file"].isin(texts(old)[::2])], 150, *known)
        report("the other texts", table[table["file"].isin(texts(old)[1::2])], 150, *known)


def learned():
    old, new = RELEASES["IcePaHC"]
    known = corrections("IcePaHC")
    for start, title in ((0, "the other texts"), (1, "the texts that chose the design")):
        with tempfile.TemporaryDirectory() as folder:
            parts = {"old": (old, start), "new": (new, start), "rest": (old, 1 - start), "later": (new, 1 - start)}
            for part, (release, first) in parts.items():
                (Path(folder) / part).mkdir()
                for text in texts(release)[first::2]:
                    shutil.copy(data(release) / text, Path(folder) / part)
            print(f"IcePaHC, {title} alone")
            report("unaided", listed(f"{folder}/rest"), 150, *known)
            table = listed(f"{folder}/rest", "--learn-from", f"{folder}/old", f"{folder}/new")
            for top in (150, 300):
                report("learned from the rest", table, top, *known)
            report_repairs(table, Diff.of(*(enrich.read(f"{folder}/{part}")._sentences for part in ("rest", "later"))))


def repair_outcomes(table, diff):
    """A repair was `made` if all that it changes was changed so, and is `whole` if nothing else was, in its phrase."""
    versions = Version(diff.old), Version(diff.new)
    index = {(sentence.file, sentence.number): at for at, sentence in enumerate(diff.old.sentences)}

    def changes(one, other):
        return Counter(change[:5] for change in compare_trees(one, other))

    for row in table.itertuples():
        at = index[row.file, row.sentence]
        if at not in diff.twins:
            continue
        sentence, twin = diff.old.sentences[at], diff.twins[at]
        text = edited(sentence.text, *(read_repair(row.edit) if row.edit else ()), dialect=sentence.dialect)
        mended = Version(read_table([sentence._replace(text=text)]))
        real = changes(versions[0].nodes(at), versions[1].nodes(twin))
        proposed = changes(versions[0].nodes(at), mended.nodes(0))
        left = changes(mended.nodes(0), versions[1].nodes(twin))
        is_made = bool(proposed) and proposed <= real and left.total() < real.total()
        yield {
            "source": "learned" if getattr(row, "repair_group", "") else "from the corpus" if row.edit else "none",
            "group": getattr(row, "repair_group", ""),
            "changed": diff.old.phrase_rows(at, row.phrase) in diff.touched,
            "made": is_made,
            "whole": is_made and all(change[0] != row.phrase for change in real - proposed),
        }


def report_repairs(table, diff):
    outcomes = pd.DataFrame(repair_outcomes(table, diff))
    for top in (300, 1000):
        rows = outcomes.head(top)
        for source, part in [*rows.groupby("source"), ("all", rows)]:
            changed, made, whole = (part[name].sum() for name in ("changed", "made", "whole"))
            counts = f"{len(part)} rows, {changed} changed, {made} as proposed, {whole} in no other way"
            print(f"  repairs in the top {top}, {source}: {counts}")
        sizes = rows["group"][rows["group"] != ""].value_counts()
        print(f"  {len(sizes)} groups; the largest have {sizes.head(3).tolist()} rows")


def planted():
    trees = list(enrich.read(data("craft/train")))
    errors = plant(trees, share=0.04, seed=2026)
    print(f"craft/train with {len(errors):,} planted errors")
    numbers = {tree.origin[:2]: number for number, tree in enumerate(trees, 1)}
    with tempfile.TemporaryDirectory() as folder:
        enrich.read(trees).save(Path(folder) / "planted.mrg")
        table = listed(Path(folder) / "planted.mrg")
    report(
        "all", table, 300, {("planted.mrg", numbers[e.file, e.sentence], n) for e in errors for n in e.changed}, (), ()
    )
    proposals = {(row.sentence, row.phrase): row.repaired_rule for row in table.itertuples()}
    total, found, undone = Counter(), Counter(), Counter()
    for error in errors:
        sentence, (lhs, *rhs) = numbers[error.file, error.sentence], map(without_indices, error.original)
        for kind in (error.kind if error.kind in SLIPS else "words", "all"):
            total[kind] += 1
            found[kind] += (sentence, error.phrase) in proposals
            undone[kind] += proposals.get((sentence, error.phrase), "").lstrip("'") == f"{lhs} → {' '.join(rhs)}"
    for kind in (*SLIPS, "words", "all"):
        print(f"  {kind}: {total[kind]} planted, {found[kind]} listed, {undone[kind]} undone by the first proposal")


def rare():
    trees = list(enrich.read(data("craft/dev")))
    numbers = plant_rare_tags(trees, each=2, seed=2026)
    print(f"craft/dev with rare function tags of Penn II in {len(numbers)} sentences")
    with tempfile.TemporaryDirectory() as folder:
        enrich.read(trees).save(Path(folder) / "rare.mrg")
        table = listed(Path(folder) / "rare.mrg")
    labels = {label for group in RARE_BUT_RIGHT.values() for label in group}
    has_label = table["rule"].map(lambda rule: not labels.isdisjoint(rule.split()))
    alarms = has_label & table["sentence"].isin(numbers)
    print("  rows with one:", ", ".join(f"{alarms.head(top).sum()} of the top {top}" for top in (30, 100, 1000)))


def analyses(release):
    """Each word's head, universal relation and UPOS, by its sentence's ID; with the sentence's words."""
    found = {}
    for path in sorted(data(release).iterdir()):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            for sentence in conllu.parse_incr(file):
                own = [word for word in sentence if isinstance(word["id"], int)]
                analysed = [(word["head"], word["deprel"].partition(":")[0], word["upos"]) for word in own]
                found[sentence.metadata["sent_id"]] = [word["form"] for word in own], analysed
    return found


def outcomes(table, old, new):
    """A row whose sentence got other words counts as unchanged."""
    for row in table.itertuples():
        forms, before = old[row.sentence_id]
        later_forms, after = new.get(row.sentence_id, ([], []))
        was = before[row.phrase - 1]
        now = after[row.phrase - 1] if forms == later_forms else was
        edit = WordEdit.read(row.edit) if row.edit else WordEdit(row.phrase)
        proposed = (edit.head or was[0], edit.relation.partition(":")[0] or was[1], edit.upos or was[2])
        is_made = all(value in (first, last) for value, first, last in zip(proposed, was, now, strict=True))
        yield {
            "genre": row.file.partition(".")[0],
            "is_mark": was[2] == "PUNCT",
            "changed": now != was,
            "made": is_made and proposed != was,
            "whole": proposed == now != was,
        }


def report_words(title, rows):
    changed, made, whole = (rows[name].sum() for name in ("changed", "made", "whole"))
    share = changed / len(rows)
    print(f"  {title}: {changed} of {len(rows)} changed ({share:.1%}); {made} as proposed, {whole} in no other way")


def words(genres=("answers", "email", "newsgroup")):
    print("EWT 2.10 against 2.16")
    rows = pd.DataFrame(outcomes(listed(data("ewt/2.10")), analyses("ewt/2.10"), analyses("ewt/2.16")))
    top = rows.head(300)
    for genre in genres:
        report_words(f"{genre} in the top 300", top[top["genre"] == genre])
    top, rows = (each[each["genre"].isin(genres)] for each in (top, rows))
    report_words("the top 300", top)
    report_words("of these, without punctuation", top[~top["is_mark"]])
    report_words("the top 1,000", rows)


if __name__ == "__main__":
    for part in sys.argv[1:] or ["real", "learned", "planted", "rare", "words"]:
        {"real": real, "learned": learned, "planted": planted, "rare": rare, "words": words}[part]()
