// The charts of the signal: waterfall with frames marked, constellation, load, and quality by subcarrier.
const MARK_FIELDS = ["row", "start", "length", "low", "high", "good", "source"];
const marksOf = data => data.marks.map(mark => Object.fromEntries(MARK_FIELDS.map((name, n) => [name, mark[n]])));
let zoom = null;

function spectrumImage({levels, bins}) {
  const cells = bytesOf(levels), columns = cells.length / bins;
  const heard = cells.filter(level => level > 0).sort();
  const floor = Math.max(135, heard[Math.floor(heard.length * 0.2)] ?? 0), range = Math.max(40, 255 - floor);
  const picture = Object.assign(element("canvas"), {width: columns, height: bins});
  const pixels = new ImageData(columns, bins);
  cells.forEach((level, n) => {
    const heat = Math.max(0, (level - floor) / range), at = 4 * ((bins - 1 - n % bins) * columns + Math.floor(n / bins));
    pixels.data.set([10 + 245 * heat ** 2.5, 18 + 215 * heat, 40 + 260 * heat * (1 - heat) + 50 * heat, 255], at);
  });
  picture.getContext("2d").putImageData(pixels, 0, 0);
  return picture;
}

function drawWaterfall(data) {
  const marks = marksOf(data).filter(mark => typeof mark.low === "number");
  const fall = data.waterfall?.levels ? data.waterfall : null;
  const holder = section("waterfall", fall || marks.length > 0);
  if (!holder) return;
  const picture = fall && spectrumImage(fall);
  const whole = fall
    ? {from: fall.start_s, to: fall.start_s + picture.width * fall.column_s}
    : {from: least(marks.map(mark => mark.start)), to: most(marks.map(mark => mark.start + mark.length)) + 1e-4};
  const band = fall
    ? {from: fall.real ? (fall.low_hz + fall.high_hz) / 2 : fall.low_hz, to: fall.high_hz}
    : {from: least(marks.map(mark => mark.low)) - 2e6, to: most(marks.map(mark => mark.high)) + 2e6};
  const paint = () => {
    const time = zoom ?? whole;
    const chart = plot(holder, {...time, label: s => `${brief(s)} s`}, {...band, label: hz => `${brief(hz / 1e6)} MHz`}, 66);
    const {pen, x, y} = chart;
    if (fall) pen.drawImage(picture, x(whole.from), y(fall.high_hz), x(whole.to) - x(whole.from), y(fall.low_hz) - y(fall.high_hz));
    const shown = marks.filter(mark => mark.start + mark.length >= time.from && mark.start <= time.to);
    const box = mark => [x(mark.start), y(mark.high), Math.max(1, x(mark.start + mark.length) - x(mark.start)), y(mark.low) - y(mark.high)];
    pen.globalAlpha = fall && shown.length > 400 ? 0.15 : 0.9;
    for (const mark of shown) {
      pen.strokeStyle = pen.fillStyle = !mark.good ? BAD : fall ? MARK : ACCENT;
      fall ? pen.strokeRect(...box(mark)) : pen.fillRect(...box(mark));
    }
    steer(chart, time, whole, paint, (atX, atY) => shown.findLast(mark => {
      const [left, top, width, height] = box(mark);
      return atX >= left - 2 && atX <= left + width + 2 && atY >= top && atY <= top + height;
    }));
  };
  paint();
}

// Lets the pointer zoom and move the time axis, and pick a frame.
function steer({canvas, left, right}, time, whole, paint, markAt) {
  const span = time.to - time.from, perPixel = span / (right - left);
  const show = (from, length) => {
    const start = Math.max(whole.from, Math.min(whole.to - length, from));
    zoom = length >= whole.to - whole.from ? null : {from: start, to: start + length};
    paint();
  };
  canvas.onwheel = event => {
    event.preventDefault();
    const share = (event.offsetX - left) / (right - left), length = Math.max(1e-5, span * (event.deltaY > 0 ? 1.4 : 0.7));
    show(time.from + share * (span - length), length);
  };
  canvas.onpointermove = event => event.buttons && show(time.from - event.movementX * perPixel, span);
  canvas.onclick = event => {
    const mark = markAt(event.offsetX, event.offsetY);
    if (mark) frameList.reveal(mark.row);
  };
}

function drawConstellation({constellation}) {
  const holder = section("constellation", constellation);
  if (!holder) return;
  const {points, evm_db: evmDb} = constellation, canvas = holder.querySelector("canvas");
  holder.querySelector("small").textContent = `EVM ${fixed(evmDb, 1)} dB, ${fixed(100 * 10 ** (evmDb / 20), 1)} %`;
  const aspect = (canvas.clientWidth - 42) / (canvas.clientHeight - 28), reach = 1.4 / Math.min(1, aspect);
  const {pen, x, y} = plot(holder, {from: -reach * aspect, to: reach * aspect, ticks: [-1, 0, 1]}, {from: -reach, to: reach, ticks: [-1, 0, 1]}, 30);
  Object.assign(pen, {fillStyle: ACCENT, globalAlpha: 0.6});
  for (let n = 0; n < points.length; n += 2) pen.fillRect(x(points[n] / 1000) - 0.7, y(points[n + 1] / 1000) - 0.7, 1.4, 1.4);
}

function drawChannels(data) {
  const holder = section("channels", data.channels.some(channel => channel.name));
  if (!holder) return;
  const seconds = Math.max(data.summary?.signal_s ?? 0, data.span_s), busiest = most(data.channels.map(channel => channel.busy_s));
  fillTable(holder.querySelector("table"), ["channel", "good", "bad", "SNR dB", "least", "busy", ""],
    data.channels.map(channel => [channel.name, counted(channel.good), counted(channel.bad), fixed(channel.snr_db, 1),
      fixed(channel.least_snr_db, 1), ...(busiest > 0 ? [`${fixed(100 * channel.busy_s / seconds, 1)} %`, bar(channel.busy_s / busiest)] : ["", ""])]));
}

function drawSubcarriers({summary}) {
  const senders = (summary?.senders ?? []).filter(sender => sender.snr_db_by_subcarrier).slice(0, 32);
  const holder = section("subcarriers", senders.length > 0);
  if (!holder) return;
  const all = senders.flatMap(sender => sender.snr_db_by_subcarrier), lowMhz = {lower: 1.536, upper: 16.896}, widthMhz = 15.36;
  const {line} = plot(holder, {from: 0, to: 34, label: mhz => `${mhz} MHz`}, {from: least(all) - 3, to: most(all) + 3}, 30);
  senders.forEach(({band, snr_db_by_subcarrier: values}, n) =>
    line(values.map((db, k) => [lowMhz[band] + widthMhz * k / values.length, db]), hue(n)));
}
