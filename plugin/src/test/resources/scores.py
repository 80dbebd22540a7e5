"""Prints igraph's modularity, NMI and ARI. The lines of the input are links, communities and classes."""
import json
import sys

import igraph

links, communities, classes = (json.loads(line) for line in sys.stdin)
graph = igraph.Graph(len(communities), [link[:2] for link in links], directed=sys.argv[1] == "NATURAL")
known = [node for node, given in enumerate(classes) if given >= 0]
found, truth = ([labels[node] for node in known] for labels in (communities, classes))
print(graph.modularity(communities, weights=[link[2] for link in links]))
for method in ("nmi", "adjusted_rand"):
    print(igraph.compare_communities(found, truth, method=method))
