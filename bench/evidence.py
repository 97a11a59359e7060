#!/usr/bin/env python3
"""Check what --evidence does. FOLDER holds genome.fa.gz and ref.gff3.gz, and for most checks introns.gff.gz.

  formats   reads simulated from the reference and aligned by hisat2 give the same genes as BAM, SAM and junction list
  noise     with nine in ten junctions made up, gene F1 stays within half a point of that without evidence
  sparse    so it does with one junction in a hundred
  time      evidence adds at most a third to a run, its reading included
  isoforms  --isoforms raises transcript F1 by 2 points
  proteins  spaln's alignments of FOLDER's proteins*.faa.gz raise gene F1 by 1.5 points
  reading   ten million alignments are read in under 500 MB, at half the speed of samtools view -c or more

It exits with 1 if the check fails.
"""
import argparse
import gzip
import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

READ_LENGTH, READS = 100, 200_000
ERROR_RATE = 0.005  # substitutions for each base of a read
ALIGNMENTS = 10_000_000
RUNS = 3
COMPLEMENT = str.maketrans("ACGT", "TGCA")


def lines_of(path: Path) -> list[str]:
    return gzip.decompress(path.read_bytes()).decode().splitlines()


def rows_of(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in lines_of(path) if line.count("\t") == 8]


def write_rows(path: Path, rows) -> Path:
    with path.open("w") as out:
        out.writelines("\t".join(map(str, row)) + "\n" for row in rows)
    return path


def reverse(dna: str) -> str:
    return dna[::-1].translate(COMPLEMENT)


def run(*command, **options) -> str:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    if done.returncode:
        sys.exit(f"{command[0]} failed: {done.stderr[-500:]}")
    return done.stdout


def seconds_of(*command) -> float:
    began = time.perf_counter()
    run(*command)
    return time.perf_counter() - began


class Trial:
    def __init__(self, args: argparse.Namespace, scratch: Path):
        self.binary, self.folder, self.scratch, self.alignments = args.binary, args.folder, scratch, args.alignments
        self.genome, self.reference, self.introns = (args.folder / name for name in ("genome.fa.gz", "ref.gff3.gz", "introns.gff.gz"))
        self.chance = random.Random(1)

    def sequences(self) -> dict[str, str]:
        records = "\n".join(lines_of(self.genome))[1:].split("\n>")
        return {record.split(None, 1)[0]: record.partition("\n")[2].replace("\n", "").upper() for record in records}

    def unpacked(self, source: Path, name: str) -> Path:
        (self.scratch / name).write_bytes(gzip.decompress(source.read_bytes()))
        return self.scratch / name

    def genes(self, *flags) -> str:
        return run(self.binary, self.genome, *flags)

    def gain(self, level: str, before: list, after: list) -> float:
        old, new = (json.loads(run(self.binary, "eval", self.reference, "-", "--json", input=self.genes(*flags)))[level]["F1"] for flags in (before, after))
        print(f"{level} F1 {old:.2f}, then {new:.2f}: {new - old:+.2f}")
        return new - old

    def transcripts(self) -> list[str]:
        """Return the reference's coding sequences, as the forward strand has them."""
        sequences, exons = self.sequences(), defaultdict(list)
        for name, _, kind, start, end, _, _, _, attributes in rows_of(self.reference):
            if kind == "CDS":
                exons[name, re.search("Parent=([^;]+)", attributes)[1]].append((int(start) - 1, int(end)))
        return ["".join(sequences[name][start:end] for start, end in sorted(pieces)) for (name, _), pieces in exons.items()]

    def simulate(self) -> Path:
        """Write unstranded reads, with log-normal expression, errors and uneven qualities."""
        chance, transcripts = self.chance, [dna for dna in self.transcripts() if len(dna) >= READ_LENGTH]
        weights = [len(dna) * chance.lognormvariate(0, 1.5) for dna in transcripts]
        with (self.scratch / "reads.fq").open("w") as out:
            for number, dna in enumerate(chance.choices(transcripts, weights, k=READS)):
                start = chance.randrange(len(dna) - READ_LENGTH + 1)
                read = dna[start:start + READ_LENGTH]
                if (at := chance.randrange(int(1 / ERROR_RATE))) < READ_LENGTH:
                    read = read[:at] + chance.choice("ACGT".replace(read[at], "")) + read[at + 1:]
                qualities = "".join(chance.choices("F:,#", (90, 6, 3, 1), k=READ_LENGTH))
                out.write(f"@read{number}\n{reverse(read) if number % 2 else read}\n+\n{qualities}\n")
        return self.scratch / "reads.fq"

    def aligned(self) -> tuple[Path, Path]:
        """Return hisat2's SAM and a sorted BAM. A --scratch folder keeps them for the next check."""
        index, sam, bam = (self.scratch / f"{self.folder.resolve().name}.{kind}" for kind in ("index", "sam", "bam"))
        if not bam.exists():
            run("hisat2-build", "-q", self.unpacked(self.genome, "genome.fa"), index)
            run("hisat2", "--dta", "-x", index, "-U", self.simulate(), "-S", sam)
            run("samtools", "sort", "-o", bam, sam)
        return sam, bam

    def formats(self) -> bool:
        sam, bam = self.aligned()
        counts = Counter()
        for line in run("samtools", "view", "-F", "0x704", "-e", "[NH]==1", bam).splitlines():
            row = line.split("\t")
            at = int(row[3])
            for length, operation in re.findall(r"(\d+)([MDN=X])", row[5]):
                if operation == "N":
                    counts[row[2], at, at + int(length) - 1, 1 if "XS:A:+" in row else 2 if "XS:A:-" in row else 0] += 1
                at += int(length)
        junctions = write_rows(self.scratch / "SJ.out.tab", ((*junction, 0, 0, count, 0, 0) for junction, count in counts.items()))
        results = {self.genes("--evidence", path) for path in (bam, sam, junctions)}
        matters = self.genes() not in results
        print(f"{len(counts)} junctions; distinct results from three formats: {len(results)}; they differ from that without evidence: {matters}")
        return len(results) == 1 and matters

    def noise(self) -> bool:
        """Add random GT-AG pairs, with the lengths and counts of real junctions."""
        chance, sequences, real = self.chance, self.sequences(), rows_of(self.introns)
        rows = {(row[0], int(row[3]), int(row[4])): row for row in real}
        while len(rows) < 10 * len(real):
            name, like, (strand, left, right) = chance.choice(real)[0], chance.choice(real), chance.choice((("+", "GT", "AG"), ("-", "CT", "AC")))
            start = sequences[name].find(left, chance.randrange(len(sequences[name])))
            end = sequences[name].find(right, start + int(like[4]) - int(like[3]) - 1)
            if 0 <= start < end:
                rows.setdefault((name, start + 1, end + 2), [name, *like[1:3], start + 1, end + 2, like[5], strand, *like[7:]])
        return self.gain("gene", [], ["--evidence", write_rows(self.scratch / "noise.gff", rows.values())]) >= -0.5

    def sparse(self) -> bool:
        real = rows_of(self.introns)
        return self.gain("gene", [], ["--evidence", write_rows(self.scratch / "sparse.gff", self.chance.sample(real, len(real) // 100))]) >= -0.5

    def isoforms(self) -> bool:
        return self.gain("transcript", ["--evidence", self.introns], ["--evidence", self.introns, "--isoforms"]) >= 2

    def proteins(self) -> bool:
        if not (alignments := self.alignments):
            self.unpacked(self.genome, "genome.mfa")
            self.unpacked(next(self.folder.glob("proteins*.faa.gz")), "proteins.faa")
            run("spaln", "-W", "-KP", "genome.mfa", cwd=self.scratch)
            alignments = self.scratch / "proteins.gff"
            alignments.write_text(run("spaln", "-Q7", "-O0", "-dgenome", "proteins.faa", cwd=self.scratch))
        return self.gain("gene", [], ["--evidence", alignments]) >= 1.5

    def time(self) -> bool:
        ratios = [seconds_of(self.binary, self.genome, "--evidence", self.introns) / seconds_of(self.binary, self.genome) for _ in range(RUNS)]
        print(f"a run with evidence takes {statistics.median(ratios):.2f} times as long (median of {RUNS})")
        return statistics.median(ratios) <= 4 / 3

    def reading(self) -> bool:
        _, bam = self.aligned()
        large = self.scratch / "large.bam"
        run("samtools", "cat", "-o", large, *[bam] * (ALIGNMENTS // READS))
        ratios, peak = [], 0
        for _ in range(RUNS):
            theirs = seconds_of("samtools", "view", "-c", large)
            # The evidence is read before the genome, so an empty one ends the run there. GNU time
            # measures the memory, since a child of this process would start with its peak.
            began = time.perf_counter()
            log = subprocess.run(["time", "-f", "%M", self.binary, os.devnull, "--evidence", large], capture_output=True, text=True).stderr
            ratios.append(theirs / (time.perf_counter() - began))
            if "read evidence" not in log:
                sys.exit(log)
            peak = max(peak, int(log.split()[-1]) >> 10)
        count = int(run("samtools", "view", "-c", large))
        print(f"{count} alignments: {statistics.median(ratios):.2f} times the speed of samtools view -c (median of {RUNS}), in {peak} MB")
        return statistics.median(ratios) >= 0.5 and peak < 500


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("check", choices=["formats", "noise", "sparse", "time", "isoforms", "proteins", "reading"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scratch", type=Path, help="keep the files that are made in this folder")
    parser.add_argument("--alignments", type=Path, help="for proteins: spaln's GFF, if it has been made already")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        scratch = args.scratch or Path(temporary)
        scratch.mkdir(parents=True, exist_ok=True)
        passed = getattr(Trial(args, scratch), args.check)()
    print("passed" if passed else "failed")
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
