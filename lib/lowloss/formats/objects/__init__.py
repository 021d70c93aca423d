"""Python objects as graphs: networkx, SciPy, NumPy, pandas and plain rows."""
