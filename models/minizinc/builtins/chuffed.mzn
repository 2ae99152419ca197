% Chuffed's constraints on graphs. Each means the global that Chuffed's library turns into it.
% Edge e goes from node from[e] to node to[e]; ns and es say which nodes and edges are chosen.

include "bounded_path.mzn";
include "connected.mzn";
include "dag.mzn";
include "path.mzn";
include "steiner.mzn";
include "tree.mzn";

predicate chuffed_connected(
    array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es
) = connected(from, to, ns, es);

predicate chuffed_dag(
    array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es
) = dag(from, to, ns, es);

% Any chosen node will do as the root.
predicate chuffed_tree(
    int: nodes, int: edges, array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es
) = let { var 1..nodes: root } in tree(nodes, edges, from, to, root, ns, es);

predicate chuffed_dtree(
    int: nodes, int: edges, array[int] of int: from, array[int] of int: to, var int: root,
    array[int] of var bool: ns, array[int] of var bool: es
) = dtree(nodes, edges, from, to, root, ns, es);

predicate chuffed_dpath(
    int: nodes, int: edges, array[int] of int: from, array[int] of int: to,
    var int: source, var int: sink, array[int] of var bool: ns, array[int] of var bool: es
) = dpath(nodes, edges, from, to, source, sink, ns, es);

predicate chuffed_bounded_dpath(
    int: nodes, int: edges, array[int] of int: from, array[int] of int: to,
    array[int] of int: weights, var int: source, var int: sink,
    array[int] of var bool: ns, array[int] of var bool: es, var int: cost
) = bounded_dpath(nodes, edges, from, to, weights, source, sink, ns, es, cost);

predicate chuffed_steiner(
    int: nodes, int: edges, array[int] of int: from, array[int] of int: to,
    array[int] of int: weights, array[int] of var bool: ns, array[int] of var bool: es,
    var int: cost
) = steiner(nodes, edges, from, to, weights, ns, es, cost);
