// Who talks to whom, as a tree in rings around the network's middle.
const isEveryone = address => /^(f{2,}|255|)$/i.test(address);

// The edges that the frames' addresses show or, where frames name no receiver, those that the analyser inferred.
function pathsOf(data) {
  // Long addresses serve for joining, and would double every node of a large network.
  const short = data.paths.filter(([source, destination]) => source.length < 16 && destination.length < 16);
  const paths = short.length > 8 ? short : data.paths;
  if (paths.some(([, destination]) => !isEveryone(destination))) return paths;
  return [...paths, ...found(data.summary?.networks, each => each.from && each.to).map(({from, to}) => [from, to, 1])];
}

// For each address, the frames that it exchanged with each neighbour.
function graphOf(paths) {
  const graph = new Map(paths.map(([source]) => [source, new Map()]));
  const join = (a, b, frames) => graph.set(a, (graph.get(a) ?? new Map()).set(b, (graph.get(a)?.get(b) ?? 0) + frames));
  for (const [source, destination, frames] of paths.filter(([, destination]) => !isEveryone(destination))) {
    join(source, destination, frames);
    join(destination, source, frames);
  }
  return graph;
}

// All that a root reaches, nearest first. A node's parent is its busiest neighbour that is one hop nearer.
function treeFrom(root, graph) {
  const tree = new Map([[root, {hops: 0}]]);
  for (const [node, {hops}] of tree) {
    for (const [next, frames] of graph.get(node)) {
      const known = tree.get(next);
      if (!known || (known.hops > hops && known.frames < frames)) tree.set(next, {hops: hops + 1, parent: node, frames});
    }
  }
  return tree;
}

// The tree of the node that is nearest to most others. The first one heard, which as a rule started the network, may be
// half a hop further from each. What the tree does not reach is hung on its root.
function spanningTree(graph) {
  const nodes = [...graph.keys()].sort((a, b) => graph.get(b).size - graph.get(a).size);
  const [first] = graph.keys();
  const nearness = tree => [...tree.values()].reduce((sum, {hops}) => sum + graph.size - hops + (tree.get(first)?.hops === 0 ? 0.5 : 0), 0);
  const tree = [first, ...nodes.slice(0, 32)].map(root => treeFrom(root, graph)).reduce((a, b) => (nearness(b) > nearness(a) ? b : a));
  const [root] = tree.keys();
  for (const stray of nodes) {
    if (tree.has(stray)) continue;
    treeFrom(stray, graph).forEach(({hops, parent}, node) => tree.set(node, {hops: hops + 1, parent: parent ?? root}));
  }
  return tree;
}

// Gives each branch a sector as wide as its leaves are many.
function placesOf(tree) {
  const leaves = new Map(), sectors = new Map(), depth = Math.max(1, most([...tree.values()].map(({hops}) => hops)));
  for (const [node, {parent}] of [...tree].reverse()) {
    leaves.set(node, leaves.get(node) ?? 1).set(parent, (leaves.get(parent) ?? 0) + leaves.get(node));
  }
  return new Map([...tree].map(([node, {hops, parent}]) => {
    const start = sectors.get(parent) ?? 0, angle = 2 * Math.PI * (start + leaves.get(node) / 2) / leaves.get(undefined);
    sectors.set(node, start).set(parent, start + leaves.get(node));
    const radius = (hops / depth) ** 0.7;
    return [node, [radius * Math.cos(angle), radius * Math.sin(angle)]];
  }));
}

function drawTopology(data) {
  const graph = graphOf(pathsOf(data)), holder = section("topology", graph.size > 0);
  if (!holder) return;
  const edges = [...graph].flatMap(([a, neighbours]) => [...neighbours].filter(([b]) => a < b).map(([b, frames]) => [a, b, frames]));
  holder.querySelector("small").textContent = `${graph.size} addresses, ${edges.length} paths`;
  const tree = spanningTree(graph), places = placesOf(tree), busiest = most(edges.map(edge => edge[2])), nameOf = namesIn(data);
  const {canvas, pen, x, y, write, line} = plot(holder, {from: -1.25, to: 1.25, ticks: []}, {from: -1.05, to: 1.12, ticks: []}, 12);
  for (const [a, b, frames] of edges) {
    pen.lineWidth = 0.7 + 2 * Math.sqrt(frames / busiest);
    line([places.get(a), places.get(b)], ACCENT + (tree.get(a).parent === b || tree.get(b).parent === a ? "aa" : "22"));
  }
  const written = [], parents = new Set([...tree.values()].map(({parent}) => parent));
  Object.assign(pen, {shadowColor: "#000", shadowBlur: 3});
  for (const [node, [across, up]] of places) {
    Object.assign(pen, {fillStyle: INK}).fillRect(x(across) - 2.5, y(up) - 2.5, 5, 5);
    const name = nameOf(node), label = name.length > 10 ? `…${name.slice(-6)}` : name, half = pen.measureText(label).width / 2;
    const isCovered = written.some(([atX, atY, reach]) => Math.abs(atX - x(across)) < reach + half + 6 && Math.abs(atY - y(up)) < 16);
    if (!isCovered && (places.size <= 60 || parents.has(node))) {
      written.push([x(across), y(up), half]);
      write(label, x(across), y(up) - 10, "center", INK);
    }
  }
  canvas.onpointermove = ({offsetX, offsetY}) => {
    const [node] = [...places].find(([, [across, up]]) => Math.hypot(x(across) - offsetX, y(up) - offsetY) < 7) ?? [];
    canvas.title = node === undefined ? "" : [...new Set([nameOf(node), node])].join(" ");
  };
}
