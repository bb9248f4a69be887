// What a floor adds to a schedule: people, tools, loads, pins and deadlines.

const RESOURCES = FLOOR?.titles ?? [];
const PINNED = new Set(FLOOR?.pins);
const deadlineOf = (job) => FLOOR?.deadlines?.[job] ?? Infinity;

const NEEDS_OF_MODE = new Map();
for (const [mode, ...need] of FLOOR?.needs ?? []) NEEDS_OF_MODE.set(mode, [...(NEEDS_OF_MODE.get(mode) ?? []), need]);

// Each as its heading and a cell for each mode.
const MODE_COLUMNS = Promise.all((FLOOR?.modeColumns ?? []).map(
  async ([title, cells, codes]) => [title, (await inflated(codes, shop.machines.length)).map((code) => cells[code])],
));

async function onTheFloor(schedule) {
  const taken = (await MODE_COLUMNS).map(([title, cells]) => [title, schedule.modes.map((mode) => cells[mode])]);
  return { taken, loadOf: loadsOf(schedule), levels: levelsOf(schedule) };
}

// For each step on a batch machine its load, which has its steps and its number on that machine.
function loadsOf({ machines, starts }) {
  const loadOf = new Map();
  const batched = FLOOR?.stepSizes ? OPERATIONS.filter((one) => FLOOR.capacities[machines[one]]) : [];
  let load = null;
  for (const one of batched.sort((a, b) => machines[a] - machines[b] || starts[a] - starts[b])) {
    const other = load?.steps[0];
    if (machines[other] !== machines[one]) load = { number: 1, steps: [] };
    else if (starts[other] !== starts[one]) load = { number: load.number + 1, steps: [] };
    load.steps.push(one);
    loadOf.set(one, load);
  }
  return loadOf;
}

// For each resource, rows of [time, size, taken] that hold until the next, as in _resources.py.
function levelsOf(schedule) {
  const { modes, starts, runStarts, ends } = schedule;
  const changes = RESOURCES.map(() => []);
  for (const [resource, time, size] of FLOOR?.sizes ?? []) changes[resource].push({ time, size, by: 0 });
  for (const one of RESOURCES.length ? OPERATIONS : []) {
    const [setup, run] = workOf(schedule, one);
    for (const [resource, amount, isSetup] of NEEDS_OF_MODE.get(modes[one]) ?? []) {
      const held = isSetup ? [starts[one], runStarts[one]] : [runStarts[one], ends[one]];
      for (const [from, to] of FLOOR.isCrew[resource] ? (isSetup ? setup : run) : [held]) {
        changes[resource].push({ time: from, by: amount }, { time: to, by: -amount });
      }
    }
  }
  return changes.map((own, resource) => {
    const rows = [];
    let [size, taken] = [0, 0];
    for (const change of own.sort((a, b) => a.time - b.time)) {
      [size, taken] = [change.size ?? size, taken + change.by];
      if (rows.at(-1)?.[0] === change.time) rows.pop();
      rows.push([change.time, size / FLOOR.scales[resource], taken / FLOOR.scales[resource]]);
    }
    return rows;
  });
}

function levelText({ levels }, resource, time) {
  const own = levels[resource];
  const [, size, taken] = own[Math.max(countBefore(own, ([from]) => from <= time) - 1, 0)];
  const use = size ? `${readable(taken)} of ${readable(size)} in use` : "None is there";
  return [shop.loadNames[shop.machineNames.length + resource], moment(time), use].join("\n");
}

// Lines for a step's tip.
function floorText({ machines, starts, runStarts, taken, loadOf }, one) {
  const lines = taken.filter(([, cells]) => cells[one]).map(([title, cells]) => `${capital(title)}: ${cells[one]}`);
  if (runStarts[one] > starts[one]) lines.unshift(`Set up until ${moment(runStarts[one])}`);
  if (loadOf.has(one)) {
    const { number, steps } = loadOf.get(one);
    const filled = steps.reduce((sum, step) => sum + FLOOR.stepSizes[step], 0);
    lines.push(`Load ${number}: ${counted(steps.length, "step")}, ${readable(filled)} of ${readable(FLOOR.capacities[machines[one]])} full`);
  }
  return PINNED.has(one) ? [...lines, "Pinned to this start"] : lines;
}
