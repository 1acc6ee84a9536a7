// The charts of the network: who talks to whom, and in which slots.
const isEveryone = address => /^(f{2,}|255|)$/i.test(address);

// Rings of nodes by their distance in hops from the one with the most neighbours.
function drawTopology(data) {
  // Long addresses serve for joining, and would double every node of a large network.
  const short = data.paths.filter(([source, destination]) => source.length < 16 && destination.length < 16);
  const paths = short.length > 20 ? short : data.paths;
  const edges = paths.filter(([, destination]) => !isEveryone(destination));
  const neighbours = new Map(paths.map(([source]) => [source, new Set()]));
  for (const [source, destination] of edges) {
    neighbours.set(destination, (neighbours.get(destination) ?? new Set()).add(source));
    neighbours.get(source).add(destination);
  }
  const holder = section("topology", neighbours.size > 0);
  if (!holder) return;
  holder.querySelector("small").textContent = `${neighbours.size} addresses, ${edges.length} paths`;
  const rings = [], unplaced = new Set([...neighbours.keys()].sort((a, b) => neighbours.get(b).size - neighbours.get(a).size));
  for (let ring = [[...unplaced][0]]; ring.length > 0;) {
    ring.forEach(node => unplaced.delete(node));
    rings.push(ring);
    ring = [...new Set(ring.flatMap(node => [...neighbours.get(node)]))].filter(node => unplaced.has(node));
  }
  if (unplaced.size > 0) rings.push([...unplaced]);
  const places = new Map(rings.flatMap((ring, hops) => ring.map((node, n) => {
    const radius = Math.sqrt(hops / Math.max(1, rings.length - 1)), angle = 2 * Math.PI * (n + 0.5) / ring.length + 0.4 * hops;
    return [node, [radius * Math.cos(angle), radius * Math.sin(angle)]];
  })));
  const {pen, x, y, write, line} = plot(holder, {from: -1.25, to: 1.25, ticks: []}, {from: -1.2, to: 1.2, ticks: []}, 0);
  const busiest = most(edges.map(edge => edge[2]));
  for (const [source, destination, frames] of edges) {
    pen.lineWidth = 0.5 + 2 * Math.sqrt(frames / busiest);
    line([places.get(source), places.get(destination)], "#55c2ff44");
  }
  for (const [node, [across, up]] of places) {
    Object.assign(pen, {fillStyle: INK}).fillRect(x(across) - 2.5, y(up) - 2.5, 5, 5);
    if (places.size <= 40) write(node.length > 8 ? `…${node.slice(-6)}` : node, x(across), y(up) - 10, "center", INK);
  }
}

function drawSchedule(data) {
  const marks = marksOf(data).filter(mark => mark.source && mark.length > 0).slice(-4000);
  const holder = section("schedule", marks.length > 50 && data.grid.length === 0);
  if (!holder) return;
  const input = holder.querySelector("input"), periodMs = Number(input.value) > 0 ? Number(input.value) : 1000;
  input.oninput = () => drawSchedule(data);
  const senders = [...new Set(marks.map(mark => mark.source))].sort();
  const {pen, x, y} = plot(holder, {from: 0, to: periodMs, label: ms => `${brief(ms)} ms`}, rowsAxis(senders), 112);
  const height = Math.max(1, Math.min(14, 0.8 * (y(1) - y(0))));
  for (const mark of marks) {
    const at = (1000 * mark.start) % periodMs;
    pen.fillStyle = hue(Math.round(mark.low / 5e6));
    pen.fillRect(x(at), y(senders.indexOf(mark.source)) - height / 2, Math.max(1.5, x(1000 * mark.length) - x(0)), height);
  }
}

// Every object with a slot number in an analyser's report, with the device and superframe that it stands under.
function linksIn(node, device = "", superframe = 0) {
  if (node === null || typeof node !== "object") return [];
  const owner = String(node.address ?? device), frame = node.superframe ?? node.id ?? superframe;
  if (typeof node.slot === "number") return [{device: owner, superframe: String(frame), slot: node.slot}];
  return Object.values(node).flatMap(child => linksIn(child, owner, frame));
}

function drawLinks({summary}) {
  const links = linksIn(summary?.networks ?? null);
  const holder = section("links", links.length > 0);
  if (!holder) return;
  const devices = [...new Set(links.map(link => link.device))].sort();
  const superframes = [...new Set(links.map(link => link.superframe))].sort();
  const slots = {from: 0, to: most(links.map(link => link.slot)) * 1.02 + 1, label: slot => `slot ${brief(slot)}`};
  const {pen, x, y, write, right, top} = plot(holder, slots, rowsAxis(devices), 112);
  const height = Math.max(1, Math.min(14, 0.8 * (y(1) - y(0))));
  for (const link of links) {
    pen.fillStyle = hue(superframes.indexOf(link.superframe));
    pen.fillRect(x(link.slot), y(devices.indexOf(link.device)) - height / 2, Math.max(2, x(1) - x(0)), height);
  }
  superframes.slice(0, 8).forEach((name, n) => write(`superframe ${name}`, right - 4 - 90 * n, top + 8, "right", hue(n)));
}

function drawGrid({grid}) {
  const holder = section("grid", grid.length > 0);
  if (!holder) return;
  const bands = ["upper", "lower"], useOf = ([, , mode, source]) => `${mode} ${source}`, uses = [...new Set(grid.map(useOf))].sort();
  const {pen, x, y, write} = plot(holder, {from: 0, to: 64, ticks: ticks(0, 64, 16)}, rowsAxis(bands));
  for (const cell of grid) {
    const [band, symbol, mode, source] = cell, row = bands.indexOf(band), width = x(1) - x(0) - 1;
    pen.fillStyle = hue(uses.indexOf(useOf(cell)));
    pen.fillRect(x(symbol), y(row - 0.48), width, y(0.96) - y(0));
    write(mode, x(symbol + 0.5), y(row - 0.15), "center", "#000", width);
    write(source, x(symbol + 0.5), y(row + 0.15), "center", "#000", width);
  }
}
