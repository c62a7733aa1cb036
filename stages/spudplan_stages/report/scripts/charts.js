// Plotly, in the page's look and language.

const INK = "#1c2733";
const MUTED = "#566573";
const ACCENT = "#0b5c99";
// From Okabe and Ito's palette for colour-blind readers; dashes tell lines apart without colour.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#3d3d3d"];
const DASHES = ["solid", "7px,3px", "2px,3px", "9px,3px,2px,3px"];

function lineStyle(index) {
  return { color: COLOURS[index % COLOURS.length], dash: DASHES[index % DASHES.length] };
}

// Plotly reads tags and entities in labels, and %{...} in templates. Pass users' text through this.
function asTyped(text) {
  return text.replace(/[&<>%]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

Plotly.register({
  moduleType: "locale",
  name: "page",
  dictionary: {},
  format: {
    shortMonths: WORDS["format.months"],
    decimal: WORDS["format.decimal"],
    thousands: WORDS["format.thousands"],
    dayMonth: "%-d %b",
    dayMonthYear: "%-d %b %Y",
  },
});

function axis(title, options = {}) {
  return {
    title: { text: title, standoff: 10, font: { size: 12, color: MUTED } },
    gridcolor: "#e8ecf0",
    linecolor: "#c5ced6",
    zeroline: false,
    automargin: true,
    fixedrange: true,
    exponentformat: "none",
    separatethousands: true,
    ...options,
  };
}

// Draws or redraws a chart to fill `node`, whose height comes from the style sheet.
function drawChart(node, traces, layout, listeners = {}) {
  const look = {
    width: node.clientWidth,
    height: node.clientHeight,
    margin: { l: 60, r: 16, t: 20, b: 44 },
    font: { family: getComputedStyle(node).fontFamily, size: 12, color: INK },
    hoverlabel: { bgcolor: "#fff", bordercolor: "#c5ced6", font: { color: INK }, align: "left" },
    showlegend: false,
  };
  const config = { displayModeBar: false, showTips: false, locale: "page" };
  const isNew = !node.data;
  Plotly.react(node, traces, { ...look, ...layout }, config);
  if (isNew) for (const [event, listener] of Object.entries(listeners)) node.on(event, listener);
}
