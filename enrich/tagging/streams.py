"""Tag whole files, whether they hold raw text or tokens."""

from collections.abc import Iterator

from enrich.arabic.text import Token, split_sentences
from enrich.tagging.tagger import Tagger
from treebank.formats.corpus import Corpus
from treebank.formats.decoding import read_lines
from treebank.formats.tagged import Tagged, detect_format, read_source


def tag_corpus(
    tagger: Tagger,
    corpus: Corpus,
    format: str = "auto",
    split: bool = True,
    clitics: bool = True,
    offsets: bool = False,
) -> Iterator[Tagged]:
    """Sentences whose rows end in the new tag. `offsets` puts the line, start and end of raw tokens before it."""
    for source in corpus.sources:
        found = detect_format(source, corpus.encoding, format)
        if found != "text":
            for sentence in read_source(corpus, source, found):
                tagged = zip(sentence.rows, tagger.tag(sentence.words), strict=True)
                yield sentence._replace(rows=[(*row, tag) for row, (_, tag) in tagged])
            continue
        for number, line in enumerate(read_lines(source.path, corpus.encoding, source.shown), 1):
            for text, start, _ in split_sentences(line) if split else [Token(line, 0, len(line))]:
                if tokens := tagger.tokenize(text, clitics=clitics):
                    places = [
                        tuple(map(str, (number, start + t.start, start + t.end))) if offsets else () for t in tokens
                    ]
                    rows = zip(tagger.tag(token.text for token in tokens), places, strict=True)
                    yield Tagged([(word, *place, tag) for (word, tag), place in rows], source.shown, number)
