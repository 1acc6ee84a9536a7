// Helpers for elements and canvases. Text from a run reaches the page only as text nodes or painted glyphs.
const INK = "#dfe6ee", DIM = "#8d9aab", LINE = "#2b3644", ACCENT = "#55c2ff", BAD = "#ff6b6b", MARK = "#ffffff";

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children.map(child => (child instanceof Node ? child : String(child))));
  return made;
}

// Shows or hides a section, and returns it only if it is shown.
function section(id, shown) {
  const holder = document.getElementById(id);
  holder.hidden = !shown;
  return shown ? holder : null;
}

// A column that is empty in every row is left out.
function fillTable(table, titles, rows) {
  const isUsed = (_, n) => rows.length === 0 || rows.some(cells => cells[n] !== "");
  const row = (tag, cells) => element("tr", ...cells.filter(isUsed).map(cell => element(tag, cell)));
  table.replaceChildren(row("th", titles), ...rows.map(cells => row("td", cells)));
}

function bar(share) {
  const made = element("span");
  made.className = "bar";
  made.style.width = `${Math.min(100, 100 * share)}%`;
  return made;
}

const fixed = (value, digits) => (typeof value === "number" && isFinite(value) ? value.toFixed(digits) : "");
const counted = value => value.toLocaleString("en");
const brief = value => String(Number(value.toPrecision(9)));
const timed = seconds => (seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${Number(seconds.toPrecision(4))} s`);
const hue = index => `hsl(${(200 + 137.5 * index) % 360} 70% 62%)`;
const bytesOf = base64 => Uint8Array.from(atob(base64), letter => letter.charCodeAt(0));
const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
const distinct = texts => [...new Set(texts)].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));

// The objects that pass a test, at any depth of an analyser's report.
const found = (node, test) => (node === null || typeof node !== "object" ? []
  : test(node) ? [node] : Object.values(node).flatMap(child => found(child, test)));

// Calls an address by its device's tag, where an analyser has read one.
function namesIn({summary}) {
  const tags = new Map(found(summary?.networks, each => each.address && each.tag).map(each => [each.address, each.tag]));
  return address => tags.get(address) ?? address;
}

function legend(holder, names) {
  const keys = names.slice(0, 12).map(name => element("small", name));
  keys.forEach((key, n) => (key.style.color = hue(n)));
  holder.querySelector(".legend").replaceChildren(...keys);
}

function ticks(from, to, wanted) {
  const rough = (to - from) / wanted, decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find(factor => factor * decade >= rough * 0.999);
  const first = Math.ceil(from / step), count = Math.floor(to / step + 1e-9) - first + 1;
  return count > 0 && count < 100 ? Array.from({length: count}, (_, n) => (first + n) * step) : [];
}

// Clears a section's canvas and draws its axes. An axis is {from, to, title, label(value), ticks}.
function plot(holder, across, up, left = 52) {
  const canvas = holder.querySelector("canvas"), scale = devicePixelRatio;
  canvas.style.height ||= `${canvas.height}px`;
  const width = canvas.clientWidth, height = canvas.clientHeight, right = width - 12, top = 8, bottom = height - 20;
  canvas.width = width * scale;
  canvas.height = height * scale;
  const pen = canvas.getContext("2d");
  pen.scale(scale, scale);
  pen.font = "11px system-ui, sans-serif";
  const x = value => left + (right - left) * (value - across.from) / (across.to - across.from);
  const y = value => bottom - (bottom - top) * (value - up.from) / (up.to - up.from);
  const write = (text, atX, atY, align, colour = DIM, room = undefined) => {
    Object.assign(pen, {fillStyle: colour, textAlign: align, textBaseline: "middle"});
    pen.fillText(text, atX, atY, room);
  };
  const rule = (...box) => Object.assign(pen, {fillStyle: LINE}).fillRect(...box);
  for (const value of across.ticks ?? ticks(across.from, across.to, width / 130)) {
    rule(x(value), top, 1, bottom - top);
    write((across.label ?? brief)(value), x(value), bottom + 11, x(value) > right - 20 ? "right" : "center");
  }
  for (const value of up.ticks ?? ticks(up.from, up.to, height / 45)) {
    rule(left, y(value), right - left, 1);
    write((up.label ?? brief)(value), left - 5, y(value), "right", DIM, left - 6);
  }
  pen.beginPath();
  pen.rect(left, top, right - left, bottom - top);
  pen.clip();
  const line = (points, colour, dashes = []) => {
    pen.beginPath();
    points.forEach(([a, b]) => pen.lineTo(x(a), y(b)));
    pen.setLineDash(dashes);
    pen.strokeStyle = colour;
    pen.stroke();
  };
  return {canvas, pen, x, y, write, line, left, right, top, bottom};
}

// An axis with one row for each name, from the top down.
function rowsAxis(names, mostLabels) {
  const every = Math.ceil(names.length / mostLabels);
  return {from: names.length - 0.5, to: -0.5, ticks: names.map((_, n) => n).filter(n => n % every === 0), label: n => names[n]};
}

// Nested fields as a tree. A branch is built when it is first opened.
function fieldTree(fields, openDepth) {
  return Object.entries(fields).map(([name, value]) => {
    const isLeaf = item => item === null || typeof item !== "object";
    if (isLeaf(value) || (Array.isArray(value) && value.every(isLeaf))) {
      return element("div", element("span", `${name}: `), Array.isArray(value) ? value.join(", ") : value);
    }
    const branch = element("details", element("summary", name));
    const grow = () => branch.children.length === 1 && branch.append(...fieldTree(value, openDepth - 1));
    branch.ontoggle = grow;
    branch.open = openDepth > 0;
    if (branch.open) grow();
    return branch;
  });
}
