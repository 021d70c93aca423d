# conda env create -f environment.yml && conda activate lowloss
# pytest --nbval
# Conda supplies Python; pip installs the same pinned packages that `make setup` does, but for the
# benchmarks' optional peers, which have no wheels for Windows or ARM Linux.
name: lowloss
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[notebooks,tables,site,dev]
