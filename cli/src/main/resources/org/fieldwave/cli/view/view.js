// A saved report carries its data; a live page asks for it once a second.
const saved = document.querySelector("script.overview"), savedPages = document.querySelectorAll("script.frames");
const frameList = new FrameList(async number => {
  if (saved) return savedPages[number]?.textContent;
  const answer = await fetch(`frames/${number}`).catch(() => null);
  return answer?.ok ? answer.text() : null;
});
const CHARTS = [drawHeadline, drawWaterfall, drawCurve, drawChannels, drawConstellation, drawTopology, drawStages,
  drawSubcarriers, drawGrid, drawHeardSlots, drawPlannedSlots, drawSummary];

async function draw(data) {
  const layout = () => [...document.querySelectorAll("section")].map(each => each.hidden).join();
  const drawCharts = () => CHARTS.forEach(chart => chart(data)), before = layout();
  document.title = `Fieldwave: ${data.title}`;
  document.getElementById("title").textContent = data.title;
  drawCharts();
  // A section that appears changes the width of its neighbours.
  if (layout() !== before) drawCharts();
  window.onresize = drawCharts;
  await frameList.update(data, !saved);
  document.body.dataset.drawn = "yes";
}

async function follow() {
  const state = document.getElementById("state");
  const data = await fetch("overview").then(answer => answer.json()).catch(() => null);
  state.textContent = data ? "live" : "the command has ended";
  if (data) await draw(data);
  setTimeout(follow, 1000);
}

saved ? draw(JSON.parse(saved.textContent)) : follow();
