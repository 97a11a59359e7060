out: results # the folder for the results
threads: 4 # for each job

genomes:
  bacterium: data/bacterium.fa.gz
  fungus:
    fasta: [data/fungus.fa, data/fungus-unplaced.fa]
    genes: data/fungus-known.gff3
  plant:
    fasta: data/plant.fa.gz
    mask: data/plant-repeats.bed
    evidence: [data/plant-leaf.bam, data/plant-proteins.gff]
    isoforms: true
    shards: 20
    train_flags: --domain eukaryote
