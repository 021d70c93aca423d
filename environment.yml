# conda env create -f environment.yml && conda activate lowloss
# Conda supplies Python; pip installs the same pinned packages that `make setup` does.
name: lowloss
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[notebooks,tables,site,peers,dev]
