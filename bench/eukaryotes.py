#!/usr/bin/env python3
"""Score annotate on annotated eukaryotes, and tabulate how often confident genes and exons are right.

  eukaryotes.py BINARY FOLDER... [--contigs BASES]

Each FOLDER holds genome.fa.gz and ref.gff3.gz (CDS rows with a Parent, stop codon included).
annotate gets no flags. With --contigs the genome is first cut up, like a draft assembly.
"""
import argparse
import bisect
import gzip
import re
import subprocess
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from prokaryotes import BOUNDS, Row, rows_of, run

Exon = tuple[str, str, str, str]  # sequence, start, end and strand


def transcripts_of(rows: list[Row]) -> dict[str, dict[Exon, str]]:
    """Return the exons of each transcript, with their scores."""
    transcripts: dict[str, dict[Exon, str]] = defaultdict(dict)
    for row in rows:
        if row[2] == "CDS":
            transcripts[re.search("Parent=([^;]+)", row[8])[1]][row[0], row[3], row[4], row[6]] = row[5]
    return transcripts


def predict(binary: str, genome: Path, contig: int | None) -> tuple[list[Row], float, int]:
    """Return the rows of the genes, in the genome's own coordinates, the seconds and the peak memory in MB."""
    if not contig:
        text, seconds, memory = run([binary, "--quiet", genome])
        return rows_of(text), seconds, memory
    with tempfile.NamedTemporaryFile("w") as draft:
        for record in gzip.decompress(genome.read_bytes()).decode()[1:].split("\n>"):
            header, *lines = record.splitlines()
            bases = "".join(lines)
            draft.writelines(f">{header.split()[0]}@{at}\n{bases[at:at + contig]}\n" for at in range(0, len(bases), contig))
        draft.flush()
        text, seconds, memory = run([binary, "--quiet", draft.name])
    rows = rows_of(text)
    for row in rows:
        row[0], _, offset = row[0].rpartition("@")
        row[3:5] = (str(int(position) + int(offset)) for position in row[3:5])
    return rows, seconds, memory


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("binary")
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--contigs", type=int)
    args = parser.parse_args()

    tallies = [Counter() for _ in BOUNDS]
    for folder in args.folders:
        rows, seconds, memory = predict(args.binary, folder / "genome.fa.gz", args.contigs)
        scores = subprocess.run([args.binary, "eval", folder / "ref.gff3.gz", "-"], input="".join("\t".join(row) + "\n" for row in rows),
                                text=True, stdout=subprocess.PIPE, check=True).stdout
        levels = "  ".join(f"{line.split()[0]} {line.split()[-1]}" for line in scores.splitlines())
        print(f"{folder.name:20} F1: {levels}  {seconds:5.1f} s  {memory} MB", flush=True)

        reference = transcripts_of(rows_of(gzip.decompress((folder / "ref.gff3.gz").read_bytes()).decode()))
        true_genes = set(map(frozenset, reference.values()))
        true_exons = set().union(*true_genes)
        confidences = {re.search("ID=([^;]+)", row[8])[1]: row[5] for row in rows if row[2] == "mRNA"}
        for name, exons in transcripts_of(rows).items():
            if name in confidences:
                tallies[bisect.bisect(BOUNDS, float(confidences[name])) - 1].update(genes=1, right_genes=frozenset(exons) in true_genes)
            for exon, confidence in exons.items():
                tallies[bisect.bisect(BOUNDS, float(confidence)) - 1].update(exons=1, right_exons=exon in true_exons)

    print("confidence   genes   right    exons   right")
    for bound, n in zip(BOUNDS, tallies):
        print(f"from {bound:4}  {n['genes']:7}  {n['right_genes'] / max(1, n['genes']):6.1%}  {n['exons']:7}  {n['right_exons'] / max(1, n['exons']):6.1%}")


if __name__ == "__main__":
    main()
