// Handles over the preview chart, one for each cell of the table of placed lines. The table is the truth:
// a handle only writes to it, and the server then redraws the chart.

(() => {
  const LINES = ["marginal", "acceptable"];
  const [LEAST, MOST] = [0.01, 100];
  const KEY_STEPS = { ArrowUp: 0.01, ArrowDown: -0.01, PageUp: 0.1, PageDown: -0.1 };
  const layer = document.getElementById("line-handles");
  const plot = () => document.querySelector("#schema-preview .js-plotly-plot");
  const cell = (row, column) => document.getElementById(`id_guidelines.placed.${row}.${column}`);
  const read = (row, column) => Number(cell(row, column).value.replace(",", "."));
  const rows = () => [...document.querySelectorAll('[name^="guidelines.placed."][name$=".cf"]').keys()];

  // From the chart's units to the window's pixels, and back.
  function scales() {
    const area = plot().querySelector(".nsewdrag").getBoundingClientRect();
    const [maxCf, maxRsr] = [plot().layout.xaxis.range[1], plot().layout.yaxis.range[1]];
    return {
      x: (cf) => area.left + (cf / maxCf) * area.width,
      y: (rsr) => area.bottom - (Math.min(rsr, maxRsr) / maxRsr) * area.height,
      rsr: (y) => Math.min((area.bottom - y) / area.height, 1) * maxRsr,
    };
  }

  // Neither line may fall as Cf rises, nor may they cross, so a point pushes those in its way.
  function move(row, line, wanted) {
    const rsr = Number(Math.min(Math.max(wanted, LEAST), MOST).toFixed(3));
    for (const other of rows()) {
      for (const column of LINES) {
        const rank = LINES.indexOf(column) - LINES.indexOf(line);
        const tooLow = other >= row && rank >= 0 && read(other, column) < rsr;
        const tooHigh = other <= row && rank <= 0 && read(other, column) > rsr;
        if (tooLow || tooHigh) cell(other, column).value = rsr;
      }
    }
    if (!plot()) return;
    const along = (column) => rows().map((other) => read(other, column));
    Plotly.restyle(plot(), { x: [along("cf"), along("cf")], y: LINES.map(along) }, [0, 1]);
    place();
  }

  function makeHandle(row, line) {
    const handle = document.createElement("div");
    Object.assign(handle, { tabIndex: 0, role: "slider", ariaOrientation: "vertical", ariaValueMin: LEAST, ariaValueMax: MOST });
    handle.classList.toggle("lower", line === "marginal");
    const done = () => cell(row, line).dispatchEvent(new Event("input", { bubbles: true }));
    let grip = 0; // From the line to the pointer, so that taking hold moves nothing.
    handle.addEventListener("pointerdown", ({ pointerId, clientY }) => {
      if (!plot()) return;
      grip = clientY - scales().y(read(row, line));
      handle.setPointerCapture(pointerId);
    });
    handle.addEventListener("pointermove", ({ pointerId, clientY }) => {
      if (handle.hasPointerCapture(pointerId) && plot()) move(row, line, Number(scales().rsr(clientY - grip).toFixed(2)));
    });
    handle.addEventListener("lostpointercapture", done);
    handle.addEventListener("keydown", (event) => {
      if (!(event.key in KEY_STEPS)) return;
      event.preventDefault();
      move(row, line, read(row, line) + KEY_STEPS[event.key]);
      done();
    });
    return handle;
  }

  function place() {
    const points = plot() ? LINES.flatMap((line) => rows().map((row) => [row, line])) : [];
    if (layer.children.length !== points.length) layer.replaceChildren(...points.map((point) => makeHandle(...point)));
    if (!points.length) return;
    const [origin, { x, y }] = [layer.getBoundingClientRect(), scales()];
    points.forEach(([row, line], index) => {
      const handle = layer.children[index];
      handle.style.left = `${x(read(row, "cf")) - origin.left}px`;
      handle.style.top = `${y(read(row, line)) - origin.top}px`;
      handle.ariaLabel = `The ${line} line at Cf ${read(row, "cf")}`;
      handle.ariaValueNow = read(row, line);
    });
  }

  document.addEventListener("chart:drawn", ({ detail }) => {
    place();
    detail.plot.on("plotly_relayout", place);
  });
  document.addEventListener("htmx:afterSwap", () => document.querySelector("#schema-preview .chart") || place());
})();
