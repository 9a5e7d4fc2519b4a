"""Writes the Unicode table behind the key rules: python3 tools/unicode_table.py > src/SkimSketch.Core/Keys/unicode.txt

Saved sketches depend on every line, so the table stays at one Unicode version. This script records how it was derived.
"""
import sys
import unicodedata

VERSION = "14.0.0"
HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)


def simple_fold(char: str) -> str:
    return next((folded for folded in (char.casefold(), char.lower()) if len(folded) == 1), char)


def main() -> None:
    if unicodedata.unidata_version != VERSION:
        sys.exit(f"Needs Unicode {VERSION}, which Python 3.11 has.")
    print(f"# Derived from the Unicode Character Database {VERSION}, (c) Unicode, Inc. Part of the sketch format: never edit.")
    print("# In hexadecimal. D: full canonical decomposition. F: simple case folding. C: canonical combining class.")
    for code in range(0x80, sys.maxunicode + 1):
        char = chr(code)
        if code in HANGUL_SYLLABLES:
            continue
        if (parts := unicodedata.normalize("NFD", char)) != char:
            print(f"D {code:X}", *(f"{ord(part):X}" for part in parts))
            continue
        if (folded := simple_fold(char)) != char:
            print(f"F {code:X} {ord(folded):X}")
        if order := unicodedata.combining(char):
            print(f"C {code:X} {order:X}")


main()
