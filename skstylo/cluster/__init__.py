"""What groups with what: partitions, trees, networks and maps."""

from skstylo.cluster._components import PrincipalComponents, principal_components
from skstylo.cluster._consensus import check_min_support as check_min_support
from skstylo.cluster._consensus import consensus_tree
from skstylo.cluster._embed import embed
from skstylo.cluster._kmedoids import Init as Init
from skstylo.cluster._kmedoids import KMedoids
from skstylo.cluster._matrix import check_distances as check_distances
from skstylo.cluster._matrix import check_enough as check_enough
from skstylo.cluster._matrix import check_names as check_names
from skstylo.cluster._matrix import warn_of_duplicates as warn_of_duplicates
from skstylo.cluster._network import Network, neighbor_network
from skstylo.cluster._sweep import warn_if_flattered as warn_if_flattered
from skstylo.cluster._tree import LINKAGES as LINKAGES
from skstylo.cluster._tree import Linkage as Linkage
from skstylo.cluster._tree import Tree, linkage_tree
from skstylo.cluster._tree import link as link

__all__ = [
    "KMedoids",
    "Network",
    "PrincipalComponents",
    "Tree",
    "consensus_tree",
    "embed",
    "linkage_tree",
    "neighbor_network",
    "principal_components",
]
