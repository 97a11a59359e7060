#!/usr/bin/env python3
"""Compare `annotate --meta` with `prodigal -p meta` on a metagenome made from annotated genomes.

  metagenome.py BINARY FOLDER... [--length BASES] [--keep DIR] [--no-peer]

Each FOLDER holds genome.fa.gz and ref.gff3.gz (CDS rows, stop codon included). The genomes are cut
into pieces, which are shuffled together under names that say nothing. A gene counts as found if its
stop codon is right. Genes that end within three bases of a piece's end may have run off it, and are
left out of the reference and of both predictions.
"""
import argparse
import gzip
import random
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

Stop = tuple[str, str, int]  # piece, strand, position of the gene's last base


def read_fasta(path: Path) -> dict[str, str]:
    records = (record.partition("\n") for record in ("\n" + gzip.decompress(path.read_bytes()).decode()).split("\n>")[1:])
    return {head.split()[0]: "".join(body.split()) for head, _, body in records}


def read_stops(text: str) -> list[Stop]:
    rows = (line.split("\t") for line in text.splitlines())
    return [(r[0], r[6], int(r[4] if r[6] == "+" else r[3])) for r in rows if len(r) == 9 and r[2] == "CDS"]


class Metagenome:
    def __init__(self, folders: list[Path], length: int):
        cuts = [(folder, name, at, bases[at:at + length]) for folder in folders
                for name, bases in read_fasta(folder / "genome.fa.gz").items() for at in range(0, len(bases), length)]
        random.Random(1).shuffle(cuts)
        self.bases = {f"piece{i}": cut[3] for i, cut in enumerate(cuts)}
        self.source = {f"piece{i}": cut[0].name for i, cut in enumerate(cuts)}
        piece_at = {cut[:3]: f"piece{i}" for i, cut in enumerate(cuts)}
        stops = []
        for folder in folders:
            for name, strand, last in read_stops(gzip.decompress((folder / "ref.gff3.gz").read_bytes()).decode()):
                at = (last - 1) // length * length
                if piece := piece_at.get((folder, name, at)):
                    stops.append((piece, strand, last - at))
        self.reference = self.by_source(stops)

    def by_source(self, stops: list[Stop]) -> dict[str, set[Stop]]:
        kept = defaultdict(set)
        for stop in stops:
            if 3 < stop[2] <= len(self.bases[stop[0]]) - 3:
                kept[self.source[stop[0]]].add(stop)
                kept["all"].add(stop)
        return kept

    def stop_f1(self, gff: str) -> dict[str, float]:
        found = self.by_source(read_stops(gff))
        return {name: 200 * len(true & found[name]) / (len(true) + len(found[name])) for name, true in self.reference.items()}


def timed(command: list) -> tuple[str, float]:
    began = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{command[0]} failed: {done.stderr.strip()[-300:]}")
    return done.stdout, time.perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("binary")
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--length", type=int, default=3000, help="of a piece, in bases")
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the pieces and the predictions")
    parser.add_argument("--no-peer", action="store_true", help="do not run Prodigal")
    args = parser.parse_args()

    metagenome = Metagenome(args.folders, args.length)
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        pieces = folder / "pieces.fa"
        pieces.write_text("".join(f">{name}\n{bases}\n" for name, bases in metagenome.bases.items()))
        commands = {"annotate": [args.binary, "--meta", pieces]}
        if not args.no_peer:
            commands["prodigal"] = ["prodigal", "-q", "-p", "meta", "-f", "gff", "-i", pieces]
        scores, seconds = {}, {}
        for tool, command in commands.items():
            gff, seconds[tool] = timed(command)
            (folder / f"{tool}.gff").write_text(gff)
            scores[tool] = metagenome.stop_f1(gff)

    print(f"{'stop F1':16}", *(f"{tool:>9}" for tool in commands))
    for name in sorted(metagenome.reference, key=lambda name: (name == "all", name)):
        print(f"{name:16}", *(f"{scores[tool][name]:9.2f}" for tool in commands))
    print(f"{'seconds':16}", *(f"{seconds[tool]:9.2f}" for tool in commands))
    if not args.no_peer:
        print(f"annotate is {seconds['prodigal'] / seconds['annotate']:.1f} times as fast")


if __name__ == "__main__":
    main()
