"""The paper's algorithms as printed, where that differs from what works. Not for use."""
