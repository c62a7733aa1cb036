// The page's data, and its sentences, numbers and dates in the reader's language.

const DATA = JSON.parse(document.getElementById("data").textContent);
const WORDS = JSON.parse(document.getElementById("words").textContent);
const NOTHING = "–";

function say(key, values = {}) {
  return WORDS[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

function number(value, decimals = 0) {
  if (value === null) return NOTHING;
  const digits = Math.abs(value).toFixed(decimals);
  const [whole, fraction] = digits.split(".");
  const sign = value < 0 && Number(digits) ? "−" : "";
  const grouped = whole.replace(/\B(?=(\d{3})+$)/g, WORDS["format.thousands"]);
  return sign + grouped + (fraction ? WORDS["format.decimal"] + fraction : "");
}

function daysText(value) {
  const days = number(value, Number.isInteger(Number(value.toFixed(1))) ? 0 : 1);
  return say(["1", "−1"].includes(days) ? "unit.one_day" : "unit.n_days", { days });
}

function signed(value, decimals) {
  return (value?.toFixed(decimals) > 0 ? "+" : "") + number(value, decimals);
}

function percent(share, decimals = 0) {
  return share === null ? NOTHING : say("format.percent", { value: number(100 * share, decimals) });
}

// Dates are held as UTC, so that they read the same in every time zone.
function dateText(date) {
  return say("format.date", {
    day: date.getUTCDate(),
    month: WORDS["format.months"][date.getUTCMonth()],
    year: date.getUTCFullYear(),
  });
}

const monthText = (date) =>
  `${WORDS["format.months_alone"][date.getUTCMonth()]} ${date.getUTCFullYear()}`;
