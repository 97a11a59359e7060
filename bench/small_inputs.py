#!/usr/bin/env python3
"""Compare annotate with `prodigal -p meta` on lone 5 kb contigs of genomes that its bank has not seen.

  small_inputs.py DATA... --without NAME,... [--keep BINARY]

A DATA is a prokaryote's folder, with genome.fa.gz and ref.gff3.gz, or a folder of such folders. The bank is made again
without the named genomes, and built into a copy of the program; the source tree is not changed.
Contigs are cut evenly from each named genome, and each is given alone. Only genes that lie whole in a contig count.
Run it from the repository's root.
"""
import argparse
import gzip
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from metagenome import read_fasta

LENGTH, COUNT = 5000, 16
BANK = "gene/internal/prok/bank.bin"


def build(folders: list[Path], without: str, scratch: Path, binary: Path) -> None:
    bank, overlay = scratch / "bank.bin", scratch / "overlay.json"
    subprocess.run(["go", "run", "./gene/internal/prok/makebank", "-o", bank, "-without", without, *folders], check=True, stdout=subprocess.DEVNULL)
    overlay.write_text(json.dumps({"Replace": {BANK: str(bank)}}))
    subprocess.run(["go", "build", "-overlay", overlay, "-o", binary, "./cmd/annotate"], check=True)


def inner_genes(gff: str, sequence: str, offset: int = 0) -> set[tuple[str, int, int]]:
    """Return the strand, start and stop of the genes that keep clear of a contig's ends."""
    rows = (r for r in (line.split("\t") for line in gff.splitlines()) if len(r) == 9 and r[0] == sequence and r[2] == "CDS")
    spans = ((r[6], int(r[3]) - offset, int(r[4]) - offset) for r in rows)
    return {(strand, *((left, right) if strand == "+" else (right, left))) for strand, left, right in spans if 3 < left and right <= LENGTH - 3}


def f1(found: set, true: set) -> float:
    return 200 * len(found & true) / (len(found) + len(true))


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("data", nargs="+", type=Path)
    parser.add_argument("--without", required=True)
    parser.add_argument("--keep", type=Path, help="where to leave the program that was built")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        binary, contig = (args.keep or Path(scratch, "annotate")).resolve(), Path(scratch, "contig.fa")
        build(args.data, args.without, Path(scratch), binary)
        commands = {"annotate": [binary, contig], "prodigal": ["prodigal", "-q", "-p", "meta", "-f", "gff", "-i", contig]}
        true, found, seconds = set(), {tool: set() for tool in commands}, {tool: [] for tool in commands}
        for name in args.without.split(","):
            folder = next(f for data in args.data for f in (data, data / name) if f.name == name and f.is_dir())
            sequence, bases = max(read_fasta(folder / "genome.fa.gz").items(), key=lambda record: len(record[1]))
            reference = gzip.decompress((folder / "ref.gff3.gz").read_bytes()).decode()
            for at in range(0, len(bases) - LENGTH, (len(bases) - LENGTH) // COUNT + 1):
                contig.write_text(f">contig\n{bases[at:at + LENGTH]}\n")
                true |= {(name, at, *gene) for gene in inner_genes(reference, sequence, at)}
                for tool, command in commands.items():
                    began = time.perf_counter()
                    gff = subprocess.run(command, capture_output=True, text=True, check=True).stdout
                    seconds[tool].append(time.perf_counter() - began)
                    found[tool] |= {(name, at, *gene) for gene in inner_genes(gff, "contig")}

    def stops(genes: set) -> set:
        return {(*gene[:3], gene[4]) for gene in genes}

    for tool in commands:
        print(f"{tool}  stop {f1(stops(found[tool]), stops(true)):.1f}  gene {f1(found[tool], true):.1f}  {1000 * statistics.median(seconds[tool]):.0f} ms")
    print(f"annotate is {statistics.median(seconds['prodigal']) / statistics.median(seconds['annotate']):.1f} times as fast")


if __name__ == "__main__":
    main()
