// A chart for each indicator: over the rigs with a line for each number of crews, or over the
// crews when each number of them has a single scenario.

const BY_CREWS = groupBy(DATA.grid, (row) => [row.crews]);
const OVER = BY_CREWS.size === DATA.grid.length ? "crews" : "rigs";

function drawSweep() {
  const lines = OVER === "crews" ? [DATA.grid] : [...BY_CREWS.values()];
  const title = say(`sweep.${OVER}`);
  for (const column of DATA.grid.length ? DATA.charted : []) {
    const series = lines.map((rows, index) => ({
      ...lineStyle(index),
      type: "dots",
      name: lines.length > 1 ? `${say("sweep.crews")} ${rows[0].crews}` : say(`sweep.${column}`),
      x: rows.map((row) => row[OVER]),
      y: rows.map((row) => row[column]),
    }));
    drawChart(byId(`chart-${column}`), series, {
      x: { title, ticks: [...new Set(DATA.grid.map((row) => row[OVER]))] },
      y: { isDate: column === "finish_day" },
      heading: (count) => `${title}: ${count}`,
    });
    if (lines.length > 1) drawLegend(byId(`legend-${column}`), series);
  }
}

drawSweep();
onNewWidth(drawSweep);
