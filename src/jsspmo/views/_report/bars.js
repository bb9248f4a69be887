// What a Gantt chart's bars are made of: their colours, and their pieces between closed hours.

// Unlike those of each job's neighbours, as _colouring.py does it.
function jobColours({ machines, starts, ends }) {
  const { jobs: palette, likeness } = shop.colours;
  const order = [...OPERATIONS].sort((a, b) => machines[a] - machines[b] || starts[a] - starts[b] || ends[a] - ends[b]);
  const earlier = JOBS.map(() => []);
  order.forEach((one, at) => {
    const [a, b] = [JOB_OF[one], JOB_OF[order[at - 1]]];
    if (machines[order[at - 1]] === machines[one] && a !== b) earlier[Math.max(a, b)].push(Math.min(a, b));
  });
  const chosen = [];
  for (const job of JOBS) {
    const options = indices(palette.length).map((step) => (job + step) % palette.length);
    const costs = options.map((option) => earlier[job].reduce((sum, other) => sum + likeness[chosen[other]][option], 0));
    chosen.push(options[costs.indexOf(Math.min(...costs))]);
  }
  return chosen.map((option) => palette[option]);
}

const closedSpans = (machine) => shop.closed[shop.calendars[machine]] ?? [];

// The parts of a span in which the machine works.
function piecesOf(machine, begin, end) {
  const closed = closedSpans(machine);
  const pieces = [];
  let from = begin;
  for (let at = countBefore(closed, (one) => one[1] <= begin); at < closed.length && closed[at][0] < end; at++) {
    if (closed[at][0] > from) pieces.push([from, closed[at][0]]);
    from = closed[at][1];
  }
  return from < end || !pieces.length ? [...pieces, [Math.min(from, end), end]] : pieces;
}

const RUNNING = new Set(shop.running);
const hasStarted = ({ starts }, one) => starts[one] < (shop.now ?? 0) || RUNNING.has(one);

// Each name without what all of them begin with, for a bar that is too narrow for the whole.
function tailsOf(names) {
  let shared = names.reduce((least, name) => Math.min(least, name.length - 4), Infinity);
  for (const name of names) while (shared > 0 && !name.startsWith(names[0].slice(0, shared))) shared--;
  return names.map((name) => name.slice(Math.max(shared, 0)));
}

const TAILS = { machine: tailsOf(shop.jobNames), job: tailsOf(shop.machineNames) };
