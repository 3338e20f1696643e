// Keeps the drill's track on the map in step with the form, and turns a click on the map into its next point.

document.addEventListener("chart:drawn", ({ detail: { plot } }) => {
  const form = document.getElementById("drill"), last = plot.data.length - 1;
  const rows = [...form.querySelectorAll(".points tbody tr")].map((row) => row.querySelectorAll("input"));
  const { x, y } = structuredClone({ x: plot.data[last].x, y: plot.data[last].y });
  const number = (input) => parseFloat(input.value.replace(",", ".")) * (/[sw]\s*$/i.test(input.value) ? -1 : 1);
  const filled = () => rows.filter(([north, east]) => north.value && east.value);

  function shifted() {
    const middle = y.reduce((sum, each) => sum + each) / y.length;
    const east = (number(form.elements.east_nmi) || 0) / 60 / Math.cos((middle * Math.PI) / 180);
    const north = (number(form.elements.north_nmi) || 0) / 60;
    return { x: [x.map((each) => each + east)], y: [y.map((each) => each + north)] };
  }

  const drawn = () => ({ x: [filled().map((row) => number(row[1]))], y: [filled().map((row) => number(row[0]))] });
  const redraw = () => Plotly.restyle(plot, rows.length ? drawn() : shifted(), [last]);
  form.addEventListener("input", redraw);
  redraw();
  if (!rows.length) return;

  // Plotly reports clicks only on points, and covers the page while a button is down.
  let pressed;
  plot.addEventListener("pointerdown", (event) => (pressed = event.target.matches(".nsewdrag") ? event : null));
  document.addEventListener("pointerup", ({ clientX, clientY }) => {
    const isClick = pressed && Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) < 5;
    const row = rows[rows.indexOf(filled().at(-1)) + 1];
    if (isClick && row) {
      const box = pressed.target.getBoundingClientRect(), { xaxis, yaxis } = plot.layout;
      const along = ([low, high], share) => (low + share * (high - low)).toFixed(1);
      row[0].value = along(yaxis.range, (box.bottom - clientY) / box.height);
      row[1].value = along(xaxis.range, (clientX - box.left) / box.width);
      setTimeout(redraw);
    }
    pressed = null;
  });
  document.getElementById("undo").addEventListener("click", () => {
    const row = filled().at(-1);
    if (row) row[0].value = row[1].value = "";
    redraw();
  });
});
