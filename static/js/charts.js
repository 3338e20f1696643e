// Draws each .chart from the Plotly figure that the server put inside it.

function drawChart(chart) {
  const plot = chart.querySelector(".plot");
  if (plot.data) return;
  const { data, layout, config } = JSON.parse(chart.querySelector("script").textContent);
  Plotly.newPlot(plot, data, layout, { responsive: true, displaylogo: false, displayModeBar: false, ...config }).then(() => {
    // A point whose customdata is a path on this site is a link.
    const linkOf = ({ points }) => points.map((p) => p.customdata).find((to) => typeof to === "string" && /^\/(?!\/)/.test(to));
    plot.on("plotly_click", (event) => linkOf(event) && location.assign(linkOf(event)));
    plot.on("plotly_hover", (event) => plot.classList.toggle("over-link", Boolean(linkOf(event))));
    plot.on("plotly_unhover", () => plot.classList.remove("over-link"));
    chart.dispatchEvent(new CustomEvent("chart:drawn", { bubbles: true, detail: { plot } }));
  });
}

const drawCharts = () => document.querySelectorAll(".chart").forEach(drawChart);
const resizeCharts = () => document.querySelectorAll(".js-plotly-plot").forEach((plot) => plot.offsetParent && Plotly.Plots.resize(plot));

document.addEventListener("DOMContentLoaded", drawCharts);
document.addEventListener("htmx:afterSettle", drawCharts);
document.addEventListener("htmx:beforeCleanupElement", ({ target }) => target.matches?.(".js-plotly-plot") && Plotly.purge(target));
document.addEventListener("toggle", resizeCharts, true);
matchMedia("print").addEventListener("change", resizeCharts);
