"""What the notebooks need besides the algorithms: instances, sweeps, claims and figures."""
