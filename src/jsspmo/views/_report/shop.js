// The data that data.py wrote, and how its times are put to people.

const shop = JSON.parse(document.getElementById("data").textContent);
const { origin: ORIGIN, unit: UNIT, unitSeconds: UNIT_SECONDS } = shop.clock;
const indices = (count) => Array.from({ length: count }, (_, index) => index);
const JOBS = indices(shop.jobNames.length);
const OPERATIONS = indices(shop.machines.length);
const JOB_OF = JOBS.flatMap((job) => Array(shop.first[job + 1] - shop.first[job]).fill(job));
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

// Six decimals, without the binary noise of adding them.
const exact = (value) => (Math.abs(value) < 9e9 ? Math.round(value * 1e6) / 1e6 : value);

// Only the schedule on show is unpacked, so the page opens as fast with 500 as with one.
async function unpack(entry) {
  const deflated = Uint8Array.from(atob(entry.starts), (letter) => letter.charCodeAt(0));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  let count = 0;
  const starts = OPERATIONS.map((operation) => {
    if (operation === shop.first[JOB_OF[operation]]) count = 0;
    for (let at = operation, worth = 1; at < planes.length; at += OPERATIONS.length, worth *= 256) {
      count += planes[at] * worth;
    }
    return (count * entry.unit[0]) / entry.unit[1];
  });
  const ends = starts.map((start, operation) => exact(start + shop.durations[operation]));
  const jobStarts = JOBS.map((job) => starts[shop.first[job]]);
  const jobEnds = JOBS.map((job) => ends[shop.first[job + 1] - 1]);
  const lateness = JOBS.map((job) => exact(jobEnds[job] - shop.dues[job]));
  return { entry, starts, ends, jobStarts, jobEnds, lateness };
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
const titled = (title) => title + (UNIT ? ` (${UNIT})` : "");
const counted = (count, noun) => `${readable(count)} ${noun}${count === 1 ? "" : "s"}`;
const dayText = (date) => DAY.format(date).replace(",", "");
const hourText = (date) => date.toISOString().slice(11, date.getUTCSeconds() ? 19 : 16);

function moment(time) {
  const date = dateOf(time);
  return date ? `${dayText(date)}, ${hourText(date)}` : amount(time);
}

function verdict(schedule, job) {
  const lateness = schedule.lateness[job];
  const outcome = lateness ? `${amount(Math.abs(lateness))} ${lateness > 0 ? "late" : "early"}` : "on time";
  return `ends ${moment(schedule.jobEnds[job])} · due ${moment(shop.dues[job])} · ${outcome}`;
}
