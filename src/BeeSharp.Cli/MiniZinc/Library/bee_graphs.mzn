% Trees, paths and reachability. All come down to arcs that grow from a root, along which a depth rises.
% The relaxation finds its cuts in that: any set of nodes needs an arc from outside.

predicate bee_grows(array[int] of int: from, array[int] of int: to,
                    var int: root, array[int] of var bool: ns, array[int] of var bool: arcs) =
  let { array[index_set(ns)] of var 0..length(ns) - 1: depth } in
  bee_one_arc_each(to, root, ns, arcs) /\
  forall(a in index_set(arcs))((arcs[a] -> ns[from[a]]) /\ (arcs[a] -> depth[from[a]] < depth[to[a]]));

% Each node of the subgraph, but for one, is the tip of one arc.
predicate bee_one_arc_each(array[int] of int: tip, var int: exempt, array[int] of var bool: ns, array[int] of var bool: arcs) =
  exempt in index_set(ns) /\
  forall(n in index_set(ns))(sum([arcs[a] | a in index_set(arcs) where tip[a] = n]) + (exempt = n) = ns[n]);

predicate bee_reaches(array[int] of int: from, array[int] of int: to,
                      var int: root, array[int] of var bool: ns, array[int] of var bool: arcs) =
  let { array[index_set(arcs)] of var bool: grown } in
  bee_grows(from, to, root, ns, grown) /\
  forall(a in index_set(arcs))((grown[a] -> arcs[a]) /\ (arcs[a] -> ns[from[a]]) /\ (arcs[a] -> ns[to[a]]));

% Each chosen edge is one of two arcs of from ++ to.
predicate bee_directs(array[int] of var bool: es, array[int] of var bool: arcs) =
  forall(e in 1..length(es))(arcs[e] + arcs[length(es) + e] = array1d(es)[e]);

% Where any root will do, the first node is it, so that the search meets each tree once.
predicate bee_is_first(var int: root, array[int] of var bool: ns) = forall(n in index_set(ns))(ns[n] -> root <= n);
