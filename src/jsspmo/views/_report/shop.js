// The data that data.py wrote, and how its times are put to people.

const shop = JSON.parse(document.getElementById("data").textContent);
const { origin: ORIGIN, unit: UNIT, unitSeconds: UNIT_SECONDS } = shop.clock;
const FLOOR = shop.floor;
shop.dues = shop.dues.map((due) => due ?? Infinity);
const indices = (count) => Array.from({ length: count }, (_, index) => index);
const JOBS = indices(shop.jobNames.length);
const OPERATIONS = indices(shop.steps.length);
const JOB_OF = JOBS.flatMap((job) => Array(shop.first[job + 1] - shop.first[job]).fill(job));
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

// Six decimals, without the binary noise of adding them.
const exact = (value) => (Math.abs(value) < 9e9 ? Math.round(value * 1e6) / 1e6 : value);

async function inflated(packed, count) {
  const deflated = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  return indices(count).map((index) => {
    let value = 0;
    for (let at = index, worth = 1; at < planes.length; at += count, worth *= 256) value += planes[at] * worth;
    return value;
  });
}

// Each as its heading and a cell for each operation.
const decodedColumns = (columns) => Promise.all(columns.map(
  async ([title, cells, codes]) => [title, (await inflated(codes, OPERATIONS.length)).map((code) => cells[code])],
));
const OWN_COLUMNS = decodedColumns(shop.ownColumns); // the planner's

// Only the schedule on show is unpacked, so the page opens as fast with 500 as with one.
async function unpack(entry) {
  const time = (count) => (count * entry.unit[0]) / entry.unit[1];
  const perOperation = (packed) => inflated(packed, OPERATIONS.length);
  let [count, option] = [0, 0];
  const counts = (await perOperation(entry.starts)).map((gap, operation) => {
    count = FLOOR || operation === shop.first[JOB_OF[operation]] ? gap : count + gap;
    return count;
  });
  const options = "options" in entry ? (await perOperation(entry.options)).map((gap) => (option += gap)) : OPERATIONS;
  const [machines, durations] = [shop.machines, shop.durations].map((column) => options.map((one) => column[one]));
  const starts = counts.map(time);
  const ends = "lengths" in entry
    ? (await perOperation(entry.lengths)).map((length, operation) => time(counts[operation] + length))
    : starts.map((start, operation) => exact(start + durations[operation]));
  const jobStarts = JOBS.map((job) => starts.slice(shop.first[job], shop.first[job + 1]).reduce((a, b) => Math.min(a, b)));
  const jobEnds = "completions" in entry
    ? (await inflated(entry.completions, JOBS.length)).map(time)
    : JOBS.map((job) => ends[shop.first[job + 1] - 1]);
  const lateness = JOBS.map((job) => exact(jobEnds[job] - shop.dues[job]));
  const setups = "setups" in entry ? (await perOperation(entry.setups)).map(time) : null;
  const setupStarts = setups && (await perOperation(entry.leads)).map((lead, one) => time(counts[one] - lead));
  const runStarts = FLOOR ? (await perOperation(entry.setupParts)).map((length, one) => time(counts[one] + length)) : starts;
  const delays = await unpackDelays(entry.delays, JOBS.filter((job) => lateness[job] > 0), time);
  const loads = await inflated(entry.loads, entry.loaded.length * shop.periods.titles.length);
  const [own, lastColumns] = [await OWN_COLUMNS, await decodedColumns(entry.lastColumns)];
  const schedule = {
    entry, modes: options, machines, durations, starts, runStarts, ends, setups, setupStarts, jobStarts, jobEnds, lateness, delays, loads, own,
    lastColumns,
  };
  return { ...schedule, ...(await onTheFloor(schedule)), ...(await unpackChanges(entry)) };
}

// Dates are worked out in UTC, so that the reader's time zone cannot shift them.
function dateOf(time) {
  if (ORIGIN === null) return null;
  const date = new Date((ORIGIN + Math.floor(time * UNIT_SECONDS + 0.5)) * 1000);
  return date.getUTCFullYear() >= 1901 && date.getUTCFullYear() <= 9999 ? date : null;
}

const NUMBER = new Intl.NumberFormat("en-US", { maximumFractionDigits: 6 });
const DAY = new Intl.DateTimeFormat("en-GB", {
  timeZone: "UTC", weekday: "short", day: "numeric", month: "short", year: "numeric",
});
const readable = (value) => NUMBER.format(value + 0);
const amount = (length) => readable(length) + (UNIT ? ` ${UNIT}` : "");
const valueText = ({ isTime }) => (isTime ? span : readable);
const capital = (text) => text[0].toUpperCase() + text.slice(1);
const NOUN = shop.noun;
const OF_PLAN = shop.compared ? " in B" : "";
const titled = (title) => title + (UNIT ? ` (${UNIT})` : "");
const counted = (count, noun) => `${readable(count)} ${noun}${count === 1 ? "" : "s"}`;
const dayText = (date) => DAY.format(date).replace(",", "");
const hourText = (date) => date.toISOString().slice(11, date.getUTCSeconds() ? 19 : 16);

// As _spoken.py has it.
function span(length) {
  const seconds = length * UNIT_SECONDS;
  if (ORIGIN === null || (seconds > 0 && seconds < 1)) return amount(length);
  const units = [["days", 86400], ["h", 3600], ["min", 60], ["s", 1]];
  const [unit, size] = units.find((one) => seconds >= one[1]) ?? units[0];
  const figure = Math.floor((10 * seconds) / size + 0.5) / 10;
  return `${readable(figure)} ${figure === 1 && unit === "days" ? "day" : unit}`;
}

function moment(time) {
  const date = dateOf(time);
  return date ? `${dayText(date)}, ${hourText(date)}` : amount(time);
}

function verdict(schedule, job) {
  const [lateness, deadline] = [schedule.lateness[job], deadlineOf(job)];
  const firm = deadline < Infinity ? ` · hard deadline ${moment(deadline)}` : "";
  if (lateness === -Infinity) return `ends ${moment(schedule.jobEnds[job])} · no due date${firm}`;
  const outcome = lateness ? `${span(Math.abs(lateness))} ${lateness > 0 ? "late" : "early"}` : "on time";
  return `ends ${moment(schedule.jobEnds[job])} · due ${moment(shop.dues[job])} · ${outcome}${firm}`;
}

// An objective's title and value. A planner asks when all is done, not how long that takes.
function figureOf(objective, value) {
  return objective.name === "makespan" && dateOf(value) ? ["All done", moment(value)] : [objective.title, valueText(objective)(value)];
}
