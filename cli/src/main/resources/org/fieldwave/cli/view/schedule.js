// Who sends when: slots as they were heard and as they were planned, and the resource grid of a bus.

// The superframe that an analyser found, in the terms of LLDN, WIA-PA or ISA100.11a. WirelessHART has several.
function superframeMs({summary}) {
  const lengthMs = each => each.period_us / 1000 || each.slot_ms * each.superframe_slots || Math.round(each.slot_us * each.slots / 1000);
  const [known] = found(summary?.networks, lengthMs);
  return known ? Number(brief(lengthMs(known))) : 1000;
}

// Clears a chart with a row for each sender, as tall as they need, and returns it with a painter of slots.
function senderRows(holder, data, senders, across) {
  holder.querySelector("canvas").style.height = `${Math.min(420, 60 + 14 * senders.length)}px`;
  const chart = plot(holder, across, rowsAxis(senders.map(namesIn(data)), 28), 112), {pen, x, y} = chart;
  const rows = new Map(senders.map((sender, row) => [sender, row])), height = Math.max(1, Math.min(14, 0.8 * (y(1) - y(0))));
  const paint = (sender, start, length, colour) => Object.assign(pen, {fillStyle: colour})
    .fillRect(x(start), y(rows.get(sender)) - height / 2, Math.max(1.5, x(length) - x(0)), height);
  return {...chart, paint};
}

function drawHeardSlots(data) {
  const marks = marksOf(data).filter(mark => mark.source && mark.length > 0).slice(-4000);
  const holder = section("schedule", marks.length > 50 && data.grid.length === 0);
  if (!holder) return;
  const input = holder.querySelector("input"), periodMs = Number(input.value) > 0 ? Number(input.value) : superframeMs(data);
  input.placeholder = superframeMs(data);
  input.oninput = () => drawHeardSlots(data);
  const senders = distinct(marks.map(mark => mark.source));
  const {paint} = senderRows(holder, data, senders, {from: 0, to: periodMs, label: ms => `${brief(ms)} ms`});
  marks.forEach(mark => paint(mark.source, (1000 * mark.start) % periodMs, 1000 * mark.length, hue(Math.round(mark.low / 5e6))));
}

// Every object with a slot number in an analyser's report, with the device and superframe that it stands under.
function linksIn(node, device = "", superframe = 0) {
  if (node === null || typeof node !== "object") return [];
  const owner = String(node.address ?? node.short_address ?? device);
  const frame = [node.superframe, node.id, superframe].find(each => typeof each === "number");
  if (typeof node.slot === "number") return [{device: owner, group: `superframe ${frame}`, slot: node.slot, slots: node.slots ?? 1}];
  if (typeof node.first_slot === "number") return [{device: owner, group: `channel ${node.channel}`, slot: node.first_slot, slots: node.slots ?? 1}];
  if (typeof node.beacon_slot === "number") return [{device: `cluster ${node.cluster}`, group: "beacon", slot: node.beacon_slot, slots: 1}];
  return Object.values(node).flatMap(child => linksIn(child, owner, frame));
}

function drawPlannedSlots(data) {
  const links = linksIn(data.summary?.networks ?? null), holder = section("links", links.length > 0);
  if (!holder) return;
  const devices = distinct(links.map(link => link.device)), groups = distinct(links.map(link => link.group));
  const end = most(links.map(link => link.slot + link.slots));
  const {paint} = senderRows(holder, data, devices, {from: 0, to: end * 1.02, ticks: ticks(0, Math.max(10, end), 10).filter(slot => slot <= end), label: slot => `slot ${brief(slot)}`});
  links.forEach(link => paint(link.device, link.slot, 0.9 * link.slots, hue(groups.indexOf(link.group))));
  legend(holder, groups);
}

// Each half-side band of a bus's cycle that is spoken for, as [row, symbol, mode, sender].
function plannedCells({cycle_frames: frames, downlink_symbols: downlink, channels}) {
  const cells = new Map(), take = (band, at, mode, sender) => cells.set(band + at, [`${band} ${Math.floor(at / 64)}`, at % 64, mode, sender]);
  for (let at = 0; at < 64 * frames; at++) {
    if (at % 64 < 2 + downlink) take("lower", at, "", at % 64 < 2 ? "S" : "D");
  }
  for (const {sender, period_symbols: period, extents} of channels) {
    for (const {band, mode, first_symbol: first, symbols} of extents) {
      for (let start = first; start < 64 * frames; start += period) {
        for (let at = start; at < Math.min(start + symbols, 64 * frames); at++) take(band, at, mode, String(sender));
      }
    }
  }
  return [...cells.values()];
}

function drawGrid({grid, summary}) {
  const bus = summary?.bus, cells = bus ? plannedCells(bus) : grid, holder = section("grid", cells.length > 0);
  if (!holder) return;
  holder.querySelector("small").textContent = bus
    ? "The sender of each half-side band in a cycle, by band and frame (S: sync signal, D: downlink); point at one for its mode"
    : "The latest use of each half-side band";
  const bands = ["upper", "lower"], rows = bus ? Array.from({length: bus.cycle_frames}, (_, n) => bands.map(band => `${band} ${n}`)).flat() : bands;
  holder.querySelector("canvas").style.height = `${28 + Math.max(70, 19 * rows.length)}px`;
  const textOf = ([, , mode, sender]) => sender || mode, uses = distinct(cells.map(textOf));
  const {canvas, pen, x, y, write} = plot(holder, {from: 0, to: 64, ticks: ticks(0, 64, 16)}, rowsAxis(rows, 16), 56);
  for (const cell of cells) {
    const row = rows.indexOf(cell[0]), symbol = cell[1], width = x(1) - x(0) - 1;
    pen.fillStyle = cell[2] ? hue(uses.indexOf(textOf(cell))) : DIM;
    pen.fillRect(x(symbol), y(row - 0.46), width, y(0.92) - y(0));
    write(textOf(cell), x(symbol + 0.5), y(row), "center", "#000", width);
  }
  canvas.onpointermove = ({offsetX, offsetY}) => {
    const cell = cells.find(([row, symbol]) => Math.abs(x(symbol + 0.5) - offsetX) < (x(1) - x(0)) / 2 && Math.abs(y(rows.indexOf(row)) - offsetY) < (y(1) - y(0)) / 2);
    canvas.title = cell ? `${cell[0]}, symbol ${cell[1]}: ${cell[2]} ${cell[3]}` : "";
  };
}
