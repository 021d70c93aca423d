"""The compiled half of the engine. Kernels never allocate and never recurse."""
