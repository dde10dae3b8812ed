"""What groups with what: partitions, trees, networks and maps."""

from skstylo.cluster._kmedoids import KMedoids

__all__ = ["KMedoids"]
