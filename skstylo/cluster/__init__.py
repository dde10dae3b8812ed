"""What groups with what: partitions, trees, networks and maps."""

from skstylo.cluster._consensus import consensus_tree
from skstylo.cluster._embed import embed
from skstylo.cluster._kmedoids import KMedoids
from skstylo.cluster._network import Network, neighbor_network
from skstylo.cluster._tree import Tree, linkage_tree

__all__ = ["KMedoids", "Network", "Tree", "consensus_tree", "embed", "linkage_tree", "neighbor_network"]
