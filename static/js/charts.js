// Draws each .chart from the Plotly figure that the server put inside it.

async function landTrace(url) {
  const { rings } = await (await fetch(url)).json();
  const x = [], y = [];
  for (const ring of rings) {
    // Each ring is steps of a hundredth of a degree from the point before.
    for (let i = 0, lon = 0, lat = 0; i < ring.length; i += 2) {
      x.push((lon += ring[i]) / 100);
      y.push((lat += ring[i + 1]) / 100);
    }
    x.push(null);
    y.push(null);
  }
  return { x, y, mode: "lines", fill: "toself", fillcolor: "#e9e5da", line: { color: "#aaa596", width: 0.7 }, hoverinfo: "skip", showlegend: false };
}

// A point whose customdata is a path on this site is a link.
const linkOf = ({ points }) => points.map((p) => p.customdata).find((to) => typeof to === "string" && /^\/(?!\/)/.test(to));

async function drawChart(chart) {
  if (chart.drawn) return;
  chart.drawn = true;
  const plot = chart.querySelector(".plot");
  const { data, layout, config, coast } = JSON.parse(chart.querySelector("template").content.textContent);
  if (coast) data.unshift(await landTrace(coast));
  await Plotly.newPlot(plot, data, layout, { responsive: true, displaylogo: false, displayModeBar: false, ...config });
  if (!plot.isConnected) return;
  plot.on("plotly_click", (event) => linkOf(event) && location.assign(linkOf(event)));
  plot.on("plotly_hover", (event) => plot.classList.toggle("over-link", Boolean(linkOf(event))));
  plot.on("plotly_unhover", () => plot.classList.remove("over-link"));
  chart.dispatchEvent(new CustomEvent("chart:drawn", { bubbles: true, detail: { plot } }));
}

const drawCharts = () => document.querySelectorAll(".chart").forEach(drawChart);
const resizeCharts = () => document.querySelectorAll(".js-plotly-plot").forEach((plot) => plot.offsetParent && Plotly.Plots.resize(plot));

document.addEventListener("DOMContentLoaded", drawCharts);
document.addEventListener("htmx:afterSettle", drawCharts);
document.addEventListener("htmx:beforeCleanupElement", ({ target }) => target.matches?.(".js-plotly-plot") && Plotly.purge(target));
document.addEventListener("toggle", resizeCharts, true);

// Printing does not wait for Plotly to redraw, so each chart is scaled to the paper as it stands.
const layers = () => document.querySelectorAll(".plot .main-svg");
addEventListener("beforeprint", () => layers().forEach((svg) => {
  const width = svg.getAttribute("width"), height = svg.getAttribute("height");
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.closest(".plot").style.setProperty("--shape", `${width} / ${height}`);
}));
addEventListener("afterprint", () => layers().forEach((svg) => svg.removeAttribute("viewBox")));
