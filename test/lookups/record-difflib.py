"""Records difflib's scores for generated pairs of names: python3 test/lookups/record-difflib.py

Each line holds a target, a column's name, and the number of characters that match. The score is twice that, over the
sum of their lengths.
"""

import difflib
import pathlib
import random

WORDS = [
    "id",
    "no",
    "net",
    "sum",
    "date",
    "name",
    "city",
    "code",
    "unit",
    "item",
    "order",
    "price",
    "total",
    "größe",
    "名前",
    "😀",
]
LETTERS = "aeinorst_é😀"
rng = random.Random(2026)


def name(words):
    return "_".join(rng.choices(WORDS, k=words))


def misspelt(text):
    letters = list(text)
    for _ in range(rng.randint(1, 1 + len(text) // 3)):
        at = rng.randrange(len(letters))
        pair = letters[at : at + 2]
        letters[at : at + 2] = rng.choice([pair[::-1], pair[:1], pair + pair, [rng.choice(LETTERS)] + pair[1:]])
    return "".join(letters)


def pairs():
    for _ in range(1500):
        target = name(rng.randint(1, 3))
        yield target, misspelt(target)
    for _ in range(500):
        yield name(rng.randint(1, 3)), name(rng.randint(1, 3))
    # Few letters make many ties, which the order of the search decides.
    for _ in range(1000):
        yield ["".join(rng.choices("abc", k=rng.randint(1, 10))) for _ in range(2)]
    # From 200 characters on, difflib passes over popular ones.
    for _ in range(20):
        target = name(rng.randint(38, 50))
        yield target, misspelt(target)


with open(pathlib.Path(__file__).parent.parent / "fixtures" / "difflib.txt", "w", encoding="utf-8") as out:
    for target, column in pairs():
        blocks = difflib.SequenceMatcher(None, column, target).get_matching_blocks()
        print(target, column, sum(block.size for block in blocks), file=out)
