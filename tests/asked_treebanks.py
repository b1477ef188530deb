"""Small treebanks for the tests of asking."""

FINE = "( (S (NP-SBJ (DT the) (NN cat)) (VP (VBD saw) (NP (DT a) (NN {0})))) (ID {1}))\n"
ODD = "( (S (NP-SBJ (NN cat) (DT the)) (VP (VBD slept))) (ID odd))\n"
FIELDS = "{year}.{genre}.psd"
SLOW = r"/^(?=a)(a|aa)+(?<!a)$/"  # under the limit for one word, and endless for many


def write_phrases(folder):
    """123 sentences. The third of 1200.saga.psd has its determiner last, which violates DT ≺ NN."""
    folder.mkdir()
    (folder / "1200.saga.psd").write_text(FINE.format("dog", 1) + FINE.format("fox", 2) + ODD)
    (folder / "1500.law.psd").write_text("".join(FINE.format("dog", number) for number in range(119)))
    (folder / "900.saga.psd").write_text("( (S (NP-SBJ (PRP it)) (VP (VBD rained))) (ID rain))\n")
    return folder


def conllu(*sentences):
    """Each word is `form tag head relation`."""
    lines = []
    for sentence in sentences:
        for number, word in enumerate(sentence.split("; "), 1):
            form, tag, head, relation = word.split()
            lines.append(f"{number}\t{form}\t{form}\t{tag}\t_\t_\t{head}\t{relation}\t_\t_")
        lines.append("")
    return "\n".join(lines) + "\n"


def write_words(path):
    """The last sentence has its object first."""
    usual = "قرأ VERB 0 root; الولد NOUN 1 nsubj; الكتاب NOUN 1 obj"
    path.write_text(conllu(*[usual] * 120, "الدرس NOUN 2 obj; كتب VERB 0 root"), encoding="utf-8")
    return path


def write_slow(path):
    path.write_text("".join(f"(S (NN {'a' * 22}-{number}))\n" for number in range(20_000)))
    return path
