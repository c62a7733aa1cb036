"""Clone filters drop near-copies among the partitions."""
