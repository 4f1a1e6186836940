"""Rewrites src/ml/text/tables.ts: python scripts/text-tables.py

Saved models depend on these tables, so they stay at one version of Unicode (that of Python 3.11).
"""
import re
import textwrap
import unicodedata
from itertools import groupby
from pathlib import Path

from sklearn.feature_extraction.text import ENGLISH_STOP_WORDS

assert unicodedata.unidata_version == "14.0.0"
UNSPACED = re.compile("CJK |IDEOGRAPHIC|HIRAGANA|(HALFWIDTH )?KATAKANA|THAI|LAO |KHMER|MYANMAR|YI SYLLABLE")


def kind(character):
    """The letter of its kind, in the order of `Kind` in characters.ts."""
    category = unicodedata.category(character)
    if category == "Cn":
        return "A"
    if character.isspace():
        return "C"
    if unicodedata.combining(character):
        return "D"
    if category[0] == "M":
        return "E"
    if category[0] == "L" and UNSPACED.match(unicodedata.name(character, "")):
        return "G"
    return "F" if re.match(r"\w", character) else "B"


runs = [(letter, len(list(run))) for letter, run in groupby(kind(chr(code)) for code in range(0x110000))]
kinds = "".join(f"{letter}{length if length > 1 else ''}" for letter, length in runs)
lines = "\n".join
(Path(__file__).resolve().parents[1] / "src/ml/text/tables.ts").write_text(f"""// Written by scripts/text-tables.py.

/** Every code point of Unicode 14 in order, as runs: the letter of a kind, then a length unless it is 1. */
export const CHARACTER_KINDS = `
{lines(textwrap.wrap(re.sub("(?=[A-G])", " ", kinds), 140)).replace(" ", "")}`

/** The list of the Glasgow Information Retrieval Group, as scikit-learn has it. */
export const ENGLISH_STOP_WORDS = `
{lines(textwrap.wrap(" ".join(sorted(ENGLISH_STOP_WORDS)), 110))}`
""")
