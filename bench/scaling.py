#!/usr/bin/env python3
"""Measure how time and memory grow with a genome's size, and with its number of sequences.

  size     one copy of a genome, then ten mutated copies of it
  contigs  200 Mb of such copies in ten sequences, then in a million contigs of 200 bases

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


def mutated(dna: bytes, seed: int) -> bytearray:
    chance, copy = random.Random(seed), bytearray(dna)
    for at in chance.sample(range(len(dna)), int(MUTATION_RATE * len(dna))):
        for bases in b"ACGT", b"acgt":
            if copy[at] in bases:
                copy[at] = chance.choice(bases.replace(copy[at:at + 1], b""))
    return copy


def write_input(path: Path, genome: Path, total: int | None, sequences: int) -> None:
    """Write `total` bases of mutated copies as equal sequences; with no total, a copy to each."""
    dna = b"".join(line.strip() for line in gzip.open(genome) if not line.startswith(b">"))
    total = total or sequences * len(dna)
    copies, length = b"".join(mutated(dna, seed) for seed in range(-(-total // len(dna)))), total // sequences
    with path.open("wb") as out:
        for number in range(sequences):
            bases = copies[number * length:(number + 1) * length]
            out.write(b">sequence%d\n" % number)
            out.writelines(bases[at:at + LINE_WIDTH] + b"\n" for at in range(0, length, LINE_WIDTH))


def measure(binary: str, genome: Path, label: str, total: int | None, sequences: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "genome.fa")
        with ProcessPoolExecutor(1) as other:  # or this process's peak memory would count as annotate's
            other.submit(write_input, path, genome, total, sequences).result()
        began = time.perf_counter()
        run = subprocess.Popen([binary, "--quiet", path, "-o", path.with_suffix(".gff")])
        _, status, usage = os.wait4(run.pid, 0)
        seconds = time.perf_counter() - began
    if status:
        sys.exit(f"{label}: annotate failed")
    print(f"{label:20} {seconds:6.1f} s  {usage.ru_utime + usage.ru_stime:6.1f} s of CPU  {usage.ru_maxrss // 1024:5} MB", flush=True)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("data", type=Path, help="a folder that holds SET/genome.fa.gz")
    parser.add_argument("case", choices=["size", "contigs"])
    parser.add_argument("--set", default="d_melanogaster_2R")
    args = parser.parse_args()
    total = CONTIGS * CONTIG_LENGTH
    inputs = {
        "size": [("one copy", None, 1), ("ten copies", None, COPIES)],
        "contigs": [("ten sequences", total, COPIES), ("a million contigs", total, CONTIGS)],
    }[args.case]
    first, second = (measure(args.binary, args.data / args.set / "genome.fa.gz", *one) for one in inputs)
    print(f"ratio {second / first:.2f}")


if __name__ == "__main__":
    main()
