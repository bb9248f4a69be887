// The downloads. A test holds them equal, byte for byte, to those of _columns.py and _export.py.

function moments(columns) {
  const cell = (time) => {
    const date = dateOf(time);
    return date ? `${date.toISOString().slice(0, 10)} ${hourText(date)}` : time;
  };
  return Object.fromEntries(Object.entries(columns).map(
    ([title, times]) => [ORIGIN === null ? titled(title) : title, times.map(cell)],
  ));
}

const byOperation = (schedule) => ({ ...placesAndTimes(schedule), ...Object.fromEntries(ofTheFloor(schedule)) });

function ofTheFloor({ taken, loadOf }) {
  return FLOOR?.stepSizes ? [...taken, ["load", OPERATIONS.map((one) => loadOf.get(one)?.number ?? "")]] : taken;
}

function nextMachines(machine) {
  if (!FLOOR) return OPERATIONS.map((one) => (JOB_OF[one + 1] === JOB_OF[one] ? machine[one + 1] : ""));
  const next = OPERATIONS.map(() => new Set());
  for (const [before, after] of FLOOR.arcs) next[before].add(machine[after]);
  return next.map((names) => [...names].join(", "));
}

function placesAndTimes({ entry, machines, durations, starts, ends }) {
  return {
    job: JOB_OF.map((job) => shop.jobNames[job]),
    step: shop.steps,
    machine: machines.map((machine) => shop.machineNames[machine]),
    ...moments({ start: starts, end: ends }),
    [titled("duration")]: durations,
    ...(entry.exact && { [titled("exact start")]: starts }),
  };
}

function byMachine(schedule) {
  const { machines, starts, ends, setups, own, lastColumns } = schedule;
  const { machine, ...table } = placesAndTimes(schedule);
  const dues = JOB_OF.map((job) => (shop.duesAreMadeUp ? Infinity : shop.dues[job]));
  const columns = [
    ...Object.entries(table),
    ["next machine", nextMachines(machine)],
    ...ofTheFloor(schedule),
    ...own,
    ...(shop.listsSetups ? [[titled("setup"), setups]] : []),
    ...(shop.listsDues ? Object.entries(moments({ due: dues })) : []),
    ...lastColumns,
  ];
  const order = [...OPERATIONS].sort(
    (a, b) => machines[a] - machines[b] || starts[a] - starts[b] || ends[a] - ends[b],
  );
  const sorted = (column) => order.map((operation) => column[operation]);
  const done = shop.machineNames.map(() => 0);
  // A Map, since an object would put a heading such as 2027 first.
  return new Map([
    ["machine", sorted(machine)],
    ["position", order.map((operation) => ++done[machines[operation]])],
    ...columns.map(([title, column]) => [title, sorted(column)]),
  ]);
}

function byJob({ jobStarts, jobEnds, lateness }) {
  return {
    job: shop.jobNames,
    ...moments({ release: shop.releases, start: jobStarts, end: jobEnds, due: shop.dues }),
    late: lateness.map((late) => (late > 0 ? "yes" : "no")),
    [titled("lateness")]: lateness,
    [titled("flow time")]: JOBS.map((job) => exact(jobEnds[job] - shop.releases[job])),
    weight: shop.weights,
    ...(FLOOR?.deadlines && moments({ deadline: JOBS.map(deadlineOf) })),
  };
}

function csvCell(value) {
  if (Math.abs(value) === Infinity && typeof value === "number") return ""; // no due date
  if (typeof value === "number") return readable(value).replaceAll(",", "");
  const text = value.replace(/(?:^|;)(?=[\s"]*[-=+@'])/g, "$&'"); // never a formula
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function download(schedule, by) {
  const [build, label] = {
    machine: [byMachine, "work-list"], operation: [byOperation, "operations"], job: [byJob, "jobs"],
  }[by];
  const built = build(schedule);
  const table = built instanceof Map ? built : new Map(Object.entries(built));
  const [heading, cell] = shop.nearestColumn;
  if (shop.givenUp.length) table.set(heading, table.get("job").map(() => cell));
  const columns = [...table.values()];
  const rows = [[...table.keys()], ...columns[0].map((_, row) => columns.map((cells) => cells[row]))];
  const text = rows.map((row) => `${row.map(csvCell).join(",")}\n`).join("");
  const mark = /[^\x00-\x7f]/.test(text) ? "\ufeff" : "";
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([mark, text], { type: "text/csv" }));
  link.download = `${shop.name}-row-${schedule.entry.row}-${label}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
