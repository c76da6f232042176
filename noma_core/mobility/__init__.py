"""Moving nodes: trajectories, distance laws and mean throughput."""
