#!/usr/bin/env python3
"""Measure chromatin states or CpG islands against known landmarks.

    bench/landmarks.py states COORDS SEGMENTS.bed...   COORDS is ChromHMM's COORDS/hg18
    bench/landmarks.py islands KNOWN.bed FOUND.bed

docs/chromatin.md and docs/cpg.md define the figures.
"""

import gzip
import sys
from collections import defaultdict
from pathlib import Path
from statistics import mean

BIN_BASES = 200
BLOCK_BINS = 1_000_000 // BIN_BASES

Interval = tuple[str, int, int, str]
Place = tuple[str, int]


def read_bed(path: Path) -> list[Interval]:
    data = path.read_bytes()
    rows = (line.split() + [""] for line in (gzip.decompress(data) if path.suffix == ".gz" else data).decode().splitlines())
    return [(row[0], int(row[1]), int(row[2]), row[3]) for row in rows if len(row) > 3]


def touched(intervals: list[Interval], unit: int) -> dict[Place, str]:
    """Map each bin of so many bases to the name of an interval that touches it."""
    return {(seq, at): name for seq, start, end, name in intervals for at in range(start // unit, (end - 1) // unit + 1)}


def held_out_precision(states: dict[Place, str], landmark: dict[Place, str]) -> float:
    halves: list[dict[str, list[bool]]] = [defaultdict(list), defaultdict(list)]
    for place, state in states.items():
        halves[place[1] // BLOCK_BINS % 2][state].append(place in landmark)
    scores = []
    for ranking, judging in (halves, halves[::-1]):
        bins = found = area = 0
        for state in sorted(judging, key=lambda s: mean(ranking.get(s, [0])), reverse=True):
            hits = sum(judging[state])
            bins, found = bins + len(judging[state]), found + hits
            area += hits * found / bins
        scores.append(area / found)
    return 100 * mean(scores)


def score_states(coords: Path, *paths: Path) -> None:
    cells = [read_bed(path) for path in paths]
    sequences = {row[0] for cell in cells for row in cell}
    states = [touched(cell, BIN_BASES) for cell in cells]
    for name in ("RefSeqTSS2kb", "RefSeqGene", "CpGIsland"):
        landmark = touched([row for row in read_bed(coords / f"{name}.hg18.bed.gz") if row[0] in sequences], BIN_BASES)
        print(f"{name}\t{mean(held_out_precision(cell, landmark) for cell in states):.2f}")
    print(f"segments\t{sum(len(cell) for cell in cells)}")


def score_islands(known_path: Path, found_path: Path) -> None:
    known, found = read_bed(known_path), read_bed(found_path)
    known_bases, found_bases = touched(known, 1).keys(), touched(found, 1).keys()
    overlapped = sum(not found_bases.isdisjoint(touched([island], 1)) for island in known)
    shared = len(known_bases & found_bases)
    print(f"found\t{len(found)}\nknown islands overlapped\t{overlapped} of {len(known)}")
    print(f"known bases covered\t{shared / len(known_bases):.0%}\nfound bases inside known islands\t{shared / len(found_bases):.0%}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["states", _, _, *_]:
            score_states(*map(Path, sys.argv[2:]))
        case ["islands", _, _]:
            score_islands(*map(Path, sys.argv[2:]))
        case _:
            sys.exit(__doc__)
