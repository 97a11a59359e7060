#!/usr/bin/env python3
"""Measure how time and memory grow with a genome's size, and with its number of sequences.

  size     one copy of a genome, then ten mutated copies of it
  contigs  200 Mb of such copies in ten sequences, then in a million contigs of 200 bases
  gigabase 250 Mb of copies of three human sets in two sequences, then 1 Gb in eight; fails
           unless that takes under 2 GB, and at most four times as long

Each input is written to a temporary folder, and annotated with no flags, training included.
"""
import argparse
import gzip
import os
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

MUTATION_RATE = 0.01  # substitutions for each base, so that no two copies are alike
COPIES = 10
CONTIGS, CONTIG_LENGTH = 1_000_000, 200
LINE_WIDTH = 80
HUMAN_SETS = ["human_hg38_chr1_masked", "human_hg19_chr20", "human_hg19_chrX_70mb"]
GIGABASE, CHROMOSOMES, MOST_MEGABYTES = 1_000_000_000, 8, 2000


def mutated(dna: bytes, seed: int) -> bytearray:
    chance, copy = random.Random(seed), bytearray(dna)
    for at in chance.sample(range(len(dna)), int(MUTATION_RATE * len(dna))):
        for bases in b"ACGT", b"acgt":
            if copy[at] in bases:
                copy[at] = chance.choice(bases.replace(copy[at:at + 1], b""))
    return copy


def write_input(path: Path, genomes: list[Path], total: int | None, sequences: int) -> None:
    """Write `total` bases of mutated copies as equal sequences; with no total, a copy to each."""
    dna = b"".join(line.strip() for genome in genomes for line in gzip.open(genome) if not line.startswith(b">"))
    total = total or sequences * len(dna)
    copies, seed, length = bytearray(), 0, total // sequences
    with path.open("wb") as out:
        for number in range(sequences):
            while len(copies) < length:
                copies += mutated(dna, seed)
                seed += 1
            bases = copies[:length]
            del copies[:length]
            out.write(b">sequence%d\n" % number)
            out.writelines(bases[at:at + LINE_WIDTH] + b"\n" for at in range(0, length, LINE_WIDTH))


def measure(binary: str, genomes: list[Path], label: str, total: int | None, sequences: int) -> tuple[float, int]:
    """Return the seconds and the peak megabytes of a run."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "genome.fa")
        with ProcessPoolExecutor(1) as other:  # or this process's peak memory would count as annotate's
            other.submit(write_input, path, genomes, total, sequences).result()
        began = time.perf_counter()
        run = subprocess.Popen([binary, "--quiet", path, "-o", path.with_suffix(".gff")])
        _, status, usage = os.wait4(run.pid, 0)
        seconds = time.perf_counter() - began
    if status:
        sys.exit(f"{label}: annotate failed")
    print(f"{label:20} {seconds:6.1f} s  {usage.ru_utime + usage.ru_stime:6.1f} s of CPU  {usage.ru_maxrss // 1024:5} MB", flush=True)
    return seconds, usage.ru_maxrss // 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("data", type=Path, help="a folder that holds SET/genome.fa.gz")
    parser.add_argument("case", choices=["size", "contigs", "gigabase"])
    parser.add_argument("--set", action="append", help="default: d_melanogaster_2R, or the human sets for gigabase")
    args = parser.parse_args()
    total = CONTIGS * CONTIG_LENGTH
    inputs = {
        "size": [("one copy", None, 1), ("ten copies", None, COPIES)],
        "contigs": [("ten sequences", total, COPIES), ("a million contigs", total, CONTIGS)],
        "gigabase": [("250 Mb", GIGABASE // 4, CHROMOSOMES // 4), ("1 Gb", GIGABASE, CHROMOSOMES)],
    }[args.case]
    sets = args.set or (HUMAN_SETS if args.case == "gigabase" else ["d_melanogaster_2R"])
    genomes = [args.data / name / "genome.fa.gz" for name in sets]
    (first, _), (second, megabytes) = (measure(args.binary, genomes, *one) for one in inputs)
    print(f"ratio {second / first:.2f}")
    if args.case == "gigabase" and (second > 4 * first or megabytes >= MOST_MEGABYTES):
        sys.exit("1 Gb takes too much time or memory")


if __name__ == "__main__":
    main()
