// What a Gantt chart's bars are made of: their lanes, and their pieces between pauses.

const closedSpans = (machine) => shop.closed[shop.calendars[machine]] ?? [];

// The parts of a span in which a calendar is open.
function piecesOf(calendar, begin, end) {
  const closed = shop.closed[calendar] ?? [];
  const pieces = [];
  let from = begin;
  for (let at = countBefore(closed, (one) => one[1] <= begin); at < closed.length && closed[at][0] < end; at++) {
    if (closed[at][0] > from) pieces.push([from, closed[at][0]]);
    from = closed[at][1];
  }
  return from < end || !pieces.length ? [...pieces, [Math.min(from, end), end]] : pieces;
}

// The pieces of a step's setup part and of its run. On a floor they also pause for a crew.
function workOf({ modes, machines, starts, runStarts, ends }, one) {
  if (!FLOOR) return [[], piecesOf(shop.calendars[machines[one]], starts[one], ends[one])];
  const within = (calendars, from, to) => (from < to ? piecesOf(calendars[modes[one]], from, to) : []);
  return [within(FLOOR.setupCalendars, starts[one], runStarts[one]), within(FLOOR.runCalendars, runStarts[one], ends[one])];
}

// Both parts as one bar, which a step of no length has too.
function barOf([setup, run], start) {
  if (setup.length && setup.at(-1)[1] === run[0]?.[0]) return [...setup.slice(0, -1), [setup.at(-1)[0], run[0][1]], ...run.slice(1)];
  return setup.length + run.length ? [...setup, ...run] : [[start, start]];
}

// For each step its lane, and how many the steps that overlap it need, as _lanes.py has them.
function lanesOf(owners, { starts, ends }) {
  const [lane, count] = [OPERATIONS.map(() => 0), OPERATIONS.map(() => 1)];
  if (!FLOOR) return { lane, count };
  let [chain, freeFrom, reach] = [[], [], 0];
  const endChain = () => {
    for (const one of chain) count[one] = freeFrom.length;
    [chain, freeFrom, reach] = [[], [], 0];
  };
  for (const one of [...OPERATIONS].sort((a, b) => owners[a] - owners[b] || starts[a] - starts[b] || ends[a] - ends[b])) {
    if (owners[one] !== owners[chain[0]] || starts[one] >= reach) endChain();
    const free = freeFrom.findIndex((time) => time <= starts[one]);
    lane[one] = free < 0 ? freeFrom.length : free;
    freeFrom[lane[one]] = ends[one];
    reach = Math.max(reach, ends[one]);
    chain.push(one);
  }
  endChain();
  return { lane, count };
}

const LANES_IN_A_ROW = 2, MOST_ROWS = 6;

// Each bar's top and height in rows, and each machine's first row. Many steps at once take more rows.
function machinePlaces(schedule) {
  const { machines } = schedule;
  const { lane, count } = lanesOf(machines, schedule);
  const most = shop.machineNames.map(() => 1);
  for (const one of OPERATIONS) most[machines[one]] = Math.max(most[machines[one]], count[one]);
  const rows = most.map((lanes) => Math.min(Math.ceil(lanes / LANES_IN_A_ROW), MOST_ROWS));
  const firstRows = [0];
  for (const own of rows) firstRows.push(firstRows.at(-1) + own);
  const heights = machines.map((machine) => rows[machine] / most[machine]);
  return { tops: OPERATIONS.map((one) => firstRows[machines[one]] + lane[one] * heights[one]), heights, firstRows };
}

function jobPlaces(schedule, jobRow) {
  const { lane, count } = lanesOf(JOB_OF, schedule);
  return { tops: OPERATIONS.map((one) => jobRow[JOB_OF[one]] + lane[one] / count[one]), heights: count.map((lanes) => 1 / lanes) };
}

const RUNNING = new Set(shop.running);
const hasStarted = ({ starts }, one) => starts[one] < (shop.now ?? 0) || RUNNING.has(one);
