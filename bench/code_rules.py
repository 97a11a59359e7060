#!/usr/bin/env python3
"""Check that CheckM's and BUSCO's rules choose the right genetic code from "annotate prodigal".

  code_rules.py BINARY FOLDER...

Each FOLDER holds peers.tsv, with the columns set, domain and code, and SET/genome.fa.gz. Each prokaryote is
run with codes 4 and 11, under -p meta if it is below 100 kb, as both callers do. CheckM takes code 4 if that
codes over 70% of the bases, and 5 points more than code 11. BUSCO keeps code 11 if that codes 80%. Otherwise it
takes the denser, or the higher mean score if they are within 5 points. The column "score" is that last test alone.
Under -p meta both runs detect the code, as Prodigal's do. Exits 1 if CheckM or BUSCO is misled.
"""
import csv
import gzip
import re
import subprocess
import sys
from pathlib import Path
from statistics import mean
from typing import NamedTuple

META_BELOW = 100_000  # bases


class Run(NamedTuple):
    covered: float  # share of the bases in a gene
    summed: float  # the genes' lengths over the bases
    score: float
    code: int  # that the output names


def run(binary: str, genome: Path, bases: int, code: int) -> Run:
    flags = ["-p", "meta" if bases < META_BELOW else "single", "-q", "-m", "-f", "gff", "-g", str(code), "-i", genome]
    text = subprocess.run([binary, "prodigal", *flags], capture_output=True, text=True, check=True).stdout
    rows = [line.split("\t") for line in text.splitlines() if not line.startswith("#")]
    covered, reached = 0, {}
    for name, _, _, start, end, *_ in rows:
        covered += max(0, int(end) - max(int(start) - 1, reached.get(name, 0)))
        reached[name] = max(int(end), reached.get(name, 0))
    summed = sum(int(row[4]) - int(row[3]) for row in rows)
    score = mean([float(x) for x in re.findall(";score=(.+?);", text)] or [0])
    return Run(covered / bases, summed / bases, score, int(re.search(r";transl_table=(\d+);", text)[1]))


def choices(four: Run, eleven: Run) -> list[int]:
    """Return the codes of the outputs that CheckM, BUSCO and the mean score alone choose."""
    by_score = four.score > eleven.score
    by_busco = eleven.summed < 0.8 and (by_score if abs(four.summed - eleven.summed) <= 0.05 else four.summed > eleven.summed)
    by_checkm = four.covered > 0.7 and four.covered - eleven.covered > 0.05
    return [(four if takes_four else eleven).code for takes_four in (by_checkm, by_busco, by_score)]


def main(binary: str, *folders: str) -> int:
    right, total = [0, 0, 0], 0
    print(f"{'set':26} code  coding 4    11  score 4     11  CheckM BUSCO score")
    for folder in map(Path, folders):
        peers = csv.DictReader((folder / "peers.tsv").read_text().splitlines(), delimiter="\t")
        for name, code in {row["set"]: int(row["code"]) for row in peers if row["domain"] == "prok"}.items():
            genome = folder / name / "genome.fa.gz"
            bases = sum(len(line) for line in gzip.decompress(genome.read_bytes()).splitlines() if line[:1] != b">")
            four, eleven = (run(binary, genome, bases, tried) for tried in (4, 11))
            chosen = choices(four, eleven)
            right, total = [n + (c == code) for n, c in zip(right, chosen)], total + 1
            print(f"{name:26} {code:4} {four.covered:9.3f} {eleven.covered:.3f} {four.score:8.1f} {eleven.score:6.1f} ",
                  *(f"{c:4}{' ' if c == code else '!'}" for c in chosen), flush=True)
    print(f"right of {total}: CheckM {right[0]}, BUSCO {right[1]}, score {right[2]}")
    return int(min(right[:2]) < total)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
