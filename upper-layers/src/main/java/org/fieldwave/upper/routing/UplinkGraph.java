package org.fieldwave.upper.routing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;

/**
 * Each node's ranked parents on the way to the roots: the access points. It changes a node at a time, as a manager
 * learns of the mesh, and never holds a loop. Read backwards, its paths are source routes.
 */
public final class UplinkGraph {
    /** A path below this level counts as more than one hop. */
    private static final int GOOD_LEVEL_DBM = -88;

    private static final double HOPS_PER_WEAK_DB = 0.2;

    /** A new parent must be this many hops better than a present one, since every change costs traffic. */
    private static final double LOYALTY_HOPS = 0.6;

    /** Among equals, the parent with fewer children wins. */
    private static final double HOPS_PER_CHILD = 0.01;

    /** A spare parent may be a sibling, but not farther out. */
    private static final double MAX_DETOUR_HOPS = 1.5;
    /** A spare parent had better lead to another root, or all that hangs on a root that fails must pass one neighbour. */
    private static final double SAME_ROOT_HOPS = 0.9;

    private final Topology topology;
    private final Set<Integer> roots = new TreeSet<>();
    private final Map<Integer, List<Integer>> parents = new HashMap<>();
    private final Map<Integer, SortedSet<Integer>> children = new HashMap<>();

    public UplinkGraph(Topology topology) {
        this.topology = topology;
    }

    public void addRoot(int node) {
        roots.add(node);
    }

    /** Best first. */
    public List<Integer> parents(int node) {
        return parents.getOrDefault(node, List.of());
    }

    public List<Integer> children(int node) {
        return List.copyOf(childSet(node));
    }

    /** Every node that has a path through this one, nearest first. */
    public Set<Integer> descendants(int node) {
        Set<Integer> found = new LinkedHashSet<>();
        Deque<Integer> open = new ArrayDeque<>(List.of(node));
        while (!open.isEmpty()) {
            childSet(open.remove()).stream().filter(found::add).forEach(open::add);
        }
        return found;
    }

    /** The nodes from this one to a root, by the best parents that lead to one; empty if it is cut off. */
    public List<Integer> pathToRoot(int node) {
        return pathAvoiding(node, List.of());
    }

    /** As {@link #pathToRoot}, through none of the given nodes. */
    public List<Integer> pathAvoiding(int node, List<Integer> avoided) {
        List<Integer> path = new ArrayList<>();
        extendToRoot(node, path, new HashSet<>(avoided));
        return path;
    }

    /** Refuses parents that would close a loop. */
    public void setParents(int node, List<Integer> ranked) {
        if (ranked.contains(node) || !Collections.disjoint(descendants(node), ranked)) {
            throw new IllegalArgumentException("parents " + ranked + " of node " + node + " would close a loop");
        }
        parents(node).forEach(parent -> childSet(parent).remove(node));
        parents.put(node, List.copyOf(ranked));
        ranked.forEach(parent -> childSet(parent).add(node));
    }

    /** Takes a node out. Its children keep their other parents. */
    public void remove(int node) {
        roots.remove(node);
        setParents(node, List.of());
        for (int child : children(node)) {
            setParents(
                    child,
                    parents(child).stream().filter(parent -> parent != node).toList());
        }
    }

    /** The best parents for a node among its neighbours, for {@link #setParents}. Empty if none leads to a root. */
    public List<Integer> bestParents(int node, int count, IntPredicate mayRoute) {
        Set<Integer> below = descendants(node);
        Map<Integer, Double> costs = new TreeMap<>();
        double best = Double.POSITIVE_INFINITY;
        for (int neighbor : topology.neighbors(node).keySet()) {
            double hop = hopCost(node, neighbor);
            List<Integer> path =
                    below.contains(neighbor) || hop > best + MAX_DETOUR_HOPS ? List.of() : pathToRoot(neighbor);
            double cost = hop + pathCost(path);
            if (!path.isEmpty() && cost <= best + MAX_DETOUR_HOPS && mayRoute.test(neighbor)) {
                costs.put(neighbor, cost);
                best = Math.min(best, cost);
            }
        }
        double least = best;
        costs.values().removeIf(cost -> cost > least + MAX_DETOUR_HOPS);
        costs.replaceAll((parent, cost) -> cost + bias(node, parent));
        List<Integer> chosen = new ArrayList<>();
        while (chosen.size() < count && !costs.isEmpty()) {
            int next = Collections.min(costs.entrySet(), Map.Entry.comparingByValue())
                    .getKey();
            chosen.add(next);
            costs.remove(next);
            Integer root = pathToRoot(next).getLast();
            costs.replaceAll(
                    (parent, cost) -> cost + (pathToRoot(parent).getLast().equals(root) ? SAME_ROOT_HOPS : 0));
        }
        return List.copyOf(chosen);
    }

    private double bias(int node, int parent) {
        int rank = parents(node).indexOf(parent);
        return rank < 0 ? Math.min(HOPS_PER_CHILD * childSet(parent).size(), 0.3) : -LOYALTY_HOPS + 0.1 * rank;
    }

    private double pathCost(List<Integer> path) {
        double cost = 0;
        for (int n = 1; n < path.size(); n++) {
            cost += hopCost(path.get(n - 1), path.get(n));
        }
        return cost;
    }

    private double hopCost(int from, int to) {
        int levelDbm = topology.neighbors(from).getOrDefault(to, GOOD_LEVEL_DBM);
        return 1 + HOPS_PER_WEAK_DB * Math.max(0, GOOD_LEVEL_DBM - levelDbm);
    }

    private boolean extendToRoot(int node, List<Integer> path, Set<Integer> tried) {
        if (!tried.add(node)) {
            return false;
        }
        path.add(node);
        if (roots.contains(node)) {
            return true;
        }
        for (int parent : parents(node)) {
            if (extendToRoot(parent, path, tried)) {
                return true;
            }
        }
        path.removeLast();
        return false;
    }

    private SortedSet<Integer> childSet(int node) {
        return children.computeIfAbsent(node, _ -> new TreeSet<>());
    }
}
