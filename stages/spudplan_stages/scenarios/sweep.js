// A chart for each indicator: over the rigs with a line for each number of crews, or over the
// crews when each number of them has a single scenario.

const CREW_COUNTS = [...new Set(DATA.grid.map((row) => row.crews))];
const OVER = CREW_COUNTS.length === DATA.grid.length ? "crews" : "rigs";
const DAY_MS = 86400000;

function valueOf(row, column) {
  if (column !== "finish_day" || row[column] === null) return row[column];
  return new Date(Date.parse(DATA.start) + row[column] * DAY_MS).toISOString().slice(0, 19);
}

function drawSweep() {
  const lines =
    OVER === "crews" ? [DATA.grid] : CREW_COUNTS.map((n) => DATA.grid.filter((r) => r.crews === n));
  for (const column of DATA.grid.length ? DATA.charted : []) {
    const isDate = column === "finish_day";
    const traces = lines.map((rows, index) => ({
      name: `${WORDS["sweep.crews"]}: ${rows[0].crews}`,
      x: rows.map((row) => row[OVER]),
      y: rows.map((row) => valueOf(row, column)),
      mode: "lines+markers",
      line: lineStyle(index),
    }));
    drawChart(byId(`chart-${column}`), traces, {
      xaxis: axis(WORDS[`sweep.${OVER}`], { type: "linear", tickvals: DATA.grid.map((r) => r[OVER]) }),
      yaxis: axis("", { type: isDate ? "date" : "linear", hoverformat: isDate ? "%-d %b %Y" : ",.0f" }),
      showlegend: lines.length > 1,
      hovermode: "x unified",
    });
  }
}

drawSweep();
onNewWidth(drawSweep);
