#!/usr/bin/env python3
"""Time annotate on eukaryotes beside Debian's SNAP and AUGUSTUS.

  peers.py BINARY FLY HUMAN [--runs N] [--snap-bases N] [--augustus-bases N]

FLY and HUMAN are folders that hold a soft-masked genome.fa.gz. annotate takes each whole, and its time is the
median of N runs. A peer uses one core and its shipped model, and runs once. It gets one piece from the middle of the
longest sequence, and its time after start-up is scaled by length. Ask for more bases than that sequence has, and it
gets all of it.
"""
import argparse
import gzip
import tempfile
from pathlib import Path

from prokaryotes import median_run, run

SNAP = ["snap-hmm", "-quiet", "-gff", "/usr/share/snap/HMM/D.melanogaster.hmm"]
AUGUSTUS = ["augustus", "--species=human", "--softmasking=1", "--sample=0"]
SCRAP_BASES = 1000  # so few that a run is all start-up, which must not be scaled


def write_piece(genome: Path, bases: int, piece: Path) -> float:
    """Write a piece of a genome, and return how many such pieces the genome holds."""
    sequences = ["".join(record.splitlines()[1:]) for record in gzip.decompress(genome.read_bytes()).decode()[1:].split("\n>")]
    longest = max(sequences, key=len)
    middle = longest[max(0, len(longest) - bases) // 2:][:bases]
    piece.write_text(">piece\n" + "".join(middle[at:at + 60] + "\n" for at in range(0, len(middle), 60)))
    return sum(map(len, sequences)) / len(middle)


def compare(peer: list[str], genome: Path, bases: int, scratch: Path, commands: dict[str, list], runs: int) -> None:
    piece = scratch / "piece.fa"
    write_piece(genome, SCRAP_BASES, piece)
    _, start, _ = run([*peer, piece])
    pieces = write_piece(genome, bases, piece)
    _, seconds, _ = run([*peer, piece])
    whole = start + (seconds - start) * pieces
    print(f"{genome.parent.name}: {peer[0]} {whole:.0f} s ({seconds:.1f} s for 1/{pieces:.1f} of it, of which {start:.1f} s to start)", flush=True)
    for name, command in commands.items():
        _, own, memory = median_run([*command, "--quiet", genome], runs)
        print(f"  {name:20} {own:5.1f} s  {whole / own:5.1f} times as fast  {memory:4} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("binary")
    parser.add_argument("fly", type=Path)
    parser.add_argument("human", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--snap-bases", type=int, default=5_000_000)
    parser.add_argument("--augustus-bases", type=int, default=500_000)
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        scratch, human = Path(folder), args.human / "genome.fa.gz"
        compare(SNAP, args.fly / "genome.fa.gz", args.snap_bases, scratch,
                {"with training": [args.binary], "with no network": [args.binary, "--network=false"]}, args.runs)
        model = scratch / "human.json.gz"
        run([args.binary, "train", "--quiet", "--output", model, human])
        compare(AUGUSTUS, human, args.augustus_bases, scratch,
                {"with training": [args.binary], "with a saved model": [args.binary, "--model", model]}, args.runs)


if __name__ == "__main__":
    main()
