# A profile for Snakemake 8 and later: snakemake --profile workflow/slurm ...
# It needs the package snakemake-executor-plugin-slurm.
executor: slurm
jobs: 100
retries: 2 # a killed job leaves no partial output, so it is safe to run again
latency-wait: 60 # seconds for a shared file system to show a finished job's files
keep-going: true
rerun-incomplete: true
default-resources:
  - mem_mb=4000*attempt
  - runtime=60*attempt # minutes
  # - slurm_account=ACCOUNT
  # - slurm_partition=PARTITION
