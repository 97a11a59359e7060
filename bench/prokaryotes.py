#!/usr/bin/env python3
"""Compare annotate with Prodigal on annotated prokaryotes, and tabulate how often confident genes are right.

  prokaryotes.py BINARY FOLDER... [--no-peer] [--runs N]

Each FOLDER holds genome.fa.gz and ref.gff3.gz (CDS rows, stop codon included), and perhaps
verified.gff3.gz: genes whose starts were found by experiment. annotate gets no flags. Prodigal is
told the genetic code that annotate chose, or gets -p meta under 100 kb, and gets the genome unzipped.
Times are the median of N runs.
"""
import argparse
import bisect
import gzip
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

BOUNDS = [0, 0.5, 0.7, 0.9, 0.99]  # of the classes of confidence
LEAST_TRAINED = 100_000  # bytes of FASTA, under which pipelines call Prodigal with -p meta
Row = list[str]
Genes = dict[tuple[str, str, str], tuple[str, str]]  # sequence, strand and stop -> start and score


def rows_of(text: str) -> list[Row]:
    return [row for row in (line.split("\t") for line in text.splitlines()) if len(row) == 9]


def read_genes(text: str) -> Genes:
    rows = [r for r in rows_of(text) if r[2] == "CDS"]
    return {(r[0], r[6], r[4 if r[6] == "+" else 3]): (r[3 if r[6] == "+" else 4], r[5]) for r in rows}


def read_reference(path: Path) -> Genes:
    return read_genes(gzip.decompress(path.read_bytes()).decode()) if path.exists() else {}


def whole(stop: tuple, found: Genes, true: Genes) -> bool:
    return stop in true and found[stop][0] == true[stop][0]


def run(command: list) -> tuple[str, float, int]:
    """Return a command's output, its seconds and its peak memory in MB."""
    with tempfile.TemporaryFile("w+") as out:
        began = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=out).pid, 0)
        seconds = time.perf_counter() - began
        if status:
            sys.exit(f"{command[0]} failed")
        out.seek(0)
        return out.read(), seconds, usage.ru_maxrss // 1024


def median_run(command: list, runs: int) -> tuple[str, float, int]:
    return sorted((run(command) for _ in range(runs)), key=lambda result: result[1])[runs // 2]


def report(tool: str, result: tuple[str, float, int], reference: Genes, verified: Genes) -> None:
    found = read_genes(result[0])
    half = (len(found) + len(reference)) / 200
    starts = f"{100 * sum(whole(stop, found, verified) for stop in found) / len(verified):6.2f}" if verified else "     -"
    print(f"  {tool}  stop {len(found.keys() & reference.keys()) / half:6.2f}",
          f" gene {sum(whole(stop, found, reference) for stop in found) / half:6.2f}",
          f" verified {starts}  {result[1]:5.2f} s  {result[2]} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("binary")
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--no-peer", action="store_true", help="do not run Prodigal")
    parser.add_argument("--runs", type=int, default=1)
    args = parser.parse_args()

    tallies = [Counter() for _ in BOUNDS]
    for folder in args.folders:
        print(folder.name)
        reference, verified = read_reference(folder / "ref.gff3.gz"), read_reference(folder / "verified.gff3.gz")
        ours = median_run([args.binary, "--quiet", folder / "genome.fa.gz"], args.runs)
        report("annotate", ours, reference, verified)
        if not args.no_peer:
            with tempfile.NamedTemporaryFile() as plain:
                plain.write(gzip.decompress((folder / "genome.fa.gz").read_bytes()))
                plain.flush()
                code = re.search(r"#!genetic-code (\d+)", ours[0])[1]
                mode = ["-p", "meta"] if plain.tell() < LEAST_TRAINED else ["-g", code]
                theirs = median_run(["prodigal", "-q", *mode, "-f", "gff", "-i", plain.name], args.runs)
            report("prodigal", theirs, reference, verified)
            print(f"  annotate is {theirs[1] / ours[1]:.1f} times as fast")
        found = read_genes(ours[0])
        for stop, (_, confidence) in found.items():
            tallies[bisect.bisect(BOUNDS, float(confidence)) - 1].update(
                genes=1, stop=stop in reference, whole=whole(stop, found, reference),
                verified=stop in verified, start=whole(stop, found, verified))

    print("confidence   genes  stop right  whole right  verified  start right")
    for bound, n in zip(BOUNDS, tallies):
        genes, verified = max(1, n["genes"]), max(1, n["verified"])
        print(f"from {bound:4}  {n['genes']:7}  {n['stop'] / genes:10.1%}  {n['whole'] / genes:11.1%}  {n['verified']:8}  {n['start'] / verified:11.1%}")


if __name__ == "__main__":
    main()
