// Day numbers as dates, and the ticks of a date axis.

const DAY_MS = 86400000;
const LAST_MS = Date.parse("9999-12-31");
const TOLERANCE = 1e-6;

let dayZero = Date.parse(DATA.start);
const setDayZero = (date) => (dayZero = Date.parse(date));

const dateOf = (day) => new Date(Math.min(dayZero + Math.round(day * 86400) * 1000, LAST_MS));
const dayOf = (milliseconds) => (milliseconds - dayZero) / DAY_MS;
const dayText = (day) => (day === null ? NOTHING : dateText(dateOf(day)));
// What ends at midnight belongs to the day before, as a due date does.
const endText = (day) => dayText(day ? day - 10 * TOLERANCE : day);
const spanText = (from, to) => `${dayText(from)} – ${endText(Math.max(to, from + 1e-4))}`;

// Ticks at least 56 pixels apart, each with its day, label and year.
function dateTicks(from, to, width) {
  const daysApart = (56 * (to - from)) / width;
  const days = [1, 2, 7].find((step) => step >= daysApart);
  const months = [1, 2, 3, 6, 12, 24, 60, 120, 600, 1200, 6000].find((n) => 30 * n >= daysApart);
  return days ? dayTicks(from, to, days) : monthTicks(from, to, months ?? 24000);
}

function dayTicks(from, to, step) {
  const monday = dayOf(Date.UTC(2001, 0, 1));
  const ticks = [];
  for (let day = monday + step * Math.ceil((from - monday) / step); day <= to; day += step) {
    const date = dateOf(day);
    const label = `${date.getUTCDate()} ${WORDS["format.months"][date.getUTCMonth()]}`;
    ticks.push({ day, label, year: date.getUTCFullYear() });
  }
  return ticks;
}

function monthTicks(from, to, step) {
  const ticks = [];
  const firstYear = dateOf(from).getUTCFullYear();
  for (let month = step * Math.floor((12 * firstYear) / step); ; month += step) {
    const year = Math.floor(month / 12);
    const day = dayOf(Date.UTC(year, month % 12, 1));
    if (!(day <= to)) return ticks;
    const label = step < 12 ? WORDS["format.months_alone"][month % 12] : "";
    if (day >= from) ticks.push({ day, label, year });
  }
}

// The year is written where it changes.
const startsYear = (ticks, index) => ticks[index].year !== ticks[index - 1]?.year;
