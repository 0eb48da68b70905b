"""Short labels for long names, which keep the parts that tell them apart."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

# Numbers, and words split at a change to capitals.
_WORD = re.compile(r"\d+|[A-Z]?[^\W\d_A-Z]+|[A-Z]+(?![^\W\d_A-Z])")


def printable(text: str) -> str:
    """`text` on one line, without the control characters that fonts and SVG cannot hold."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def _excerpt(name: str, kept: set[int]) -> str:
    """The characters at `kept`, with an ellipsis for each gap, unless the gap is a single character."""
    marked = "".join(letter if place in kept else f"\0{letter}" for place, letter in enumerate(name))
    # A closing bracket is no use once its partner has gone.
    return re.sub(r"\0[)\]]$", "", re.sub(r"(\0.){2,}", "…", marked)).replace("\0", "")


def _shorten(name: str, frequency: Counter[str], needed: set[int], limit: int) -> str:
    kept = set(needed)
    words = sorted(
        _WORD.finditer(name), key=lambda word: (not needed & set(range(*word.span())), frequency[word[0]])
    )
    for rank, word in enumerate(words):
        # The most telling word is cut if need be. The others come whole or not at all.
        for end in range(word.end(), word.start() if rank == 0 else word.end() - 1, -1):
            if len(_excerpt(name, trial := kept | set(range(word.start(), end)))) <= limit:
                kept = trial
                break
    return _excerpt(name, kept) if kept else f"{name[: limit - 1]}…"


def short_names(names: Sequence[str], limit: int = 18) -> list[str]:
    """Distinct labels of at most `limit` characters. A name keeps its rarest words, in their order."""
    texts = [printable(name) for name in names]
    texts = [text if len(text) <= 200 else f"{text[:100]}…{text[-99:]}" for text in texts]
    frequency = Counter(word for text in texts for word in set(_WORD.findall(text)))
    needed: list[set[int]] = [set() for _ in texts]
    labels = [text if len(text) <= limit else _shorten(text, frequency, set(), limit) for text in texts]
    for _ in range(3):
        for label in [label for label, count in Counter(labels).items() if count > 1]:
            alike = [k for k, other in enumerate(labels) if other == label]
            columns = enumerate(zip_longest(*(texts[k] for k in alike)))
            differ = next((place for place, letters in columns if len(set(letters)) > 1), 0)
            for k in alike:
                wanted = needed[k] | {differ, differ + 1}
                if len(texts[k]) > limit and len(_excerpt(texts[k], wanted)) <= limit:
                    needed[k], labels[k] = wanted, _shorten(texts[k], frequency, wanted, limit)
    while repeated := {label for label, count in Counter(labels).items() if count > 1}:
        for k, label in enumerate(labels):
            if label in repeated:
                number = f" #{k + 1}"
                labels[k] = label[: max(limit - len(number), 0)] + number
    return labels
