// The results of a run: headline figures, stage times, the error-rate curve, and the whole summary.
function drawHeadline(data) {
  const {summary = {}, profile} = data, total = name => data.channels.reduce((sum, channel) => sum + channel[name], 0);
  const figures = [
    [data.columns && counted(total("good")), "good"],
    [data.columns && counted((data.columns.includes("block") ? summary.blocks_bad : summary.frames_bad) ?? total("bad")), "bad"],
    [summary.signal_s && timed(summary.signal_s), "of signal"],
    [summary.duration_s && timed(summary.duration_s), "of the network's time"],
    [summary.overruns && counted(summary.overruns), "overruns"],
    [data.skipped && counted(data.skipped), "too fast to list"],
    [summary.devices && `${summary.joined} of ${summary.devices}`, "joined"],
    [summary.sent && `${fixed(100 * summary.delivered / summary.sent, 2)} %`, `of ${counted(summary.sent ?? 0)} values delivered${data.interim ? " so far" : ""}`],
    [summary.latency_ms?.p99 && timed(summary.latency_ms.p99 / 1000), "latency, p99"],
    [profile && fixed(profile.msps, 1), "Msps"],
    [profile && fixed(profile.real_time, 2), "times real time"],
    [profile && `${fixed(100 * profile.block_p99_us / profile.block_budget_us, 0)} %`, "of a block's time, p99"],
    [profile && profile.vector_bits, "bit vectors"],
  ];
  document.getElementById("figures").replaceChildren(
    ...figures.filter(([value]) => value).map(([value, name]) => element("div", element("b", value), element("span", name))));
}

function drawStages(data) {
  const stages = data.profile?.stages ?? data.summary?.stages ?? data.stages;
  const holder = section("stages", stages.length > 0);
  if (!holder) return;
  const cost = stage => stage.ns_per_sample ?? stage.busy_s, total = stages.reduce((sum, stage) => sum + cost(stage), 0);
  const columns = [
    ["ns/sample", "ns_per_sample", 3], ["p50 µs", "block_p50_us", 1], ["p99 µs", "block_p99_us", 1],
    ...(data.profile ? [["max µs", "block_max_us", 1], ["backlog", "max_backlog_blocks", 0], ["allocated B", "allocated_bytes", 0]] : []),
  ].filter(([, field]) => field in stages[0]);
  fillTable(holder.querySelector("table"), ["stage", ...columns.map(([title]) => title), "share", ""],
    stages.map(stage => [stage.name, ...columns.map(([, field, digits]) => fixed(stage[field], digits)),
      `${fixed(100 * cost(stage) / total, 1)} %`, bar(cost(stage) / total)]));
}

function drawCurve(data) {
  const {points: curve = [], ideal} = data.curve ?? {}, holder = section("curve", curve.length > 0);
  if (!holder) return;
  const ratio = Object.keys(curve[0])[0], name = ratio === "ebn0_db" ? "Eb/N0" : "Es/N0", db = curve.map(point => point[ratio]);
  const lowest = Math.floor(Math.log10(1 / Math.max(100, most(curve.map(point => point.sent)))));
  const decades = {from: lowest - 0.1, to: 0.1, ticks: Array.from({length: 1 - lowest}, (_, n) => -n), label: n => `${brief(100 * 10 ** n)} %`};
  const {pen, x, y, line, write, right, top} = plot(holder, {from: least(db) - 0.25, to: most(db) + 0.25, label: at => `${brief(at)} dB`}, decades, 60);
  const trace = field => curve.filter(point => point[field] > 0).map(point => [point[ratio], Math.log10(point[field])]);
  pen.lineWidth = 2;
  line(trace("ideal_error_rate"), DIM, [6, 5]);
  line(trace("error_rate"), ACCENT);
  trace("error_rate").forEach(([a, b]) => Object.assign(pen, {fillStyle: ACCENT}).fillRect(x(a) - 3, y(b) - 3, 6, 6));
  write("measured", right - 10, top + 24, "right", ACCENT);
  if (trace("ideal_error_rate").length > 0) write("ideal receiver, dashed", right - 10, top + 40, "right");
  if (ideal) {
    const at = Math.log10(ideal.error_rate);
    line([[ideal.db - 0.2, at], [ideal.db + 0.2, at]], INK);
    line([[ideal.db, at - 0.08], [ideal.db, at + 0.08]], INK);
    write(`ideal receiver in white noise: ${100 * ideal.error_rate} % at ${ideal.db} ± 0.2 dB`, right - 10, top + 40, "right", INK);
  }
  holder.querySelector("small").textContent = `against ${name}`;
  fillTable(holder.querySelector("table"), [`${name} dB`, "sent", "lost", "wrong", "error rate %", "ideal %"],
    curve.map(point => [fixed(point[ratio], 2), counted(point.sent), counted(point.lost), point.wrong,
      fixed(100 * point.error_rate, 3), fixed(100 * point.ideal_error_rate, 3)]));
}

function drawSummary({summary}) {
  const fields = section("summary", summary)?.querySelector(".fields");
  if (fields && fields.dataset.shown !== JSON.stringify(summary) && !fields.querySelector("details[open]")) {
    fields.dataset.shown = JSON.stringify(summary);
    fields.replaceChildren(...fieldTree(summary, 0));
  }
}
