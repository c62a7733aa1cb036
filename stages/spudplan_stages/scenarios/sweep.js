// A chart for each indicator: across one count, with a line for each mix of the others.

function drawSweep() {
  const { column: across, title } = DATA.across;
  const ticks = [...new Set(DATA.lines.flatMap(([, rows]) => rows.map((row) => row[across])))];
  for (const column of DATA.charted) {
    const series = DATA.lines.map(([name, rows], index) => ({
      ...lineStyle(index),
      type: "dots",
      name: name || say(`sweep.${column}`),
      x: rows.map((row) => row[across]),
      y: rows.map((row) => row[column]),
    }));
    drawChart(byId(`chart-${column}`), series, {
      x: { title, ticks },
      y: { isDate: column === "finish_day" },
      heading: (count) => `${title}: ${count}`,
    });
    if (series.length > 1) drawLegend(byId(`legend-${column}`), series);
  }
}

drawSweep();
onNewWidth(drawSweep);
