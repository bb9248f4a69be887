// An earlier plan in the Gantt chart: the kept one, or the first of two. earlier.py wrote it.

const EARLIER = shop.earlier;
const EARLIER_NAME = shop.compared ? "plan A" : "the kept plan";
const EARLIER_BARS = indices(EARLIER?.bars.starts.length ?? 0);
const EARLIER_SHARE = 0.36; // of a row, while both plans are shown whole
const MOST_ARROWS = 30;
const LOST_MACHINES = EARLIER?.machineNames.slice(shop.machineNames.length) ?? [];

const EARLIER_PIECES = EARLIER_BARS.map(() => []);
EARLIER?.bars.pieces[0].forEach((bar, at) => EARLIER_PIECES[bar].push([1, 2].map((side) => EARLIER.bars.pieces[side][at])));

const isNew = (schedule, one) => EARLIER?.machines[one] === -1 && !hasStarted(schedule, one);
const markOf = (schedule, one) => (schedule.moved?.[one] ? "moved" : isNew(schedule, one) ? "new" : null);

async function unpackChanges({ moved, changedJobs }) {
  return EARLIER ? { moved: await inflated(moved, OPERATIONS.length), changedJobs: await inflated(...changedJobs) } : {};
}

// Lines for a step's tip.
function earlierText(schedule, one) {
  if (!EARLIER || hasStarted(schedule, one)) return [];
  if (isNew(schedule, one)) return [`New: not in ${EARLIER_NAME}`];
  const was = `on ${EARLIER.machineNames[EARLIER.machines[one]]} from ${moment(EARLIER.starts[one])}`;
  if (schedule.moved[one]) return [`Moved: it was ${was}`];
  return Math.abs(EARLIER.starts[one] - schedule.starts[one]) > 1e-5 ? [`Keeps its turn: it was ${was}`] : [];
}

// Either all of it lies above the schedule's own bars, or a strip shows where each moved step was.
class EarlierLayer {
  constructor(gantt) {
    Object.assign(this, { gantt, isWhole: Boolean(shop.compared) });
  }

  // A share of a row's depth, below the room that this layer takes.
  lowered(share) { return this.isWhole ? EARLIER_SHARE + (1 - EARLIER_SHARE) * share : share; }

  makeRoom({ tops, heights }) {
    for (const one of this.isWhole ? OPERATIONS : []) {
      const [first, rows] = this.rowsOf(JOB_OF[one], this.gantt.schedule.machines[one]);
      tops[one] = first + rows * this.lowered((tops[one] - first) / rows);
      heights[one] *= 1 - EARLIER_SHARE;
    }
  }

  // The first row and how many. Machines that the shop has lost come last.
  rowsOf(job, machine) {
    const { by, jobRow, places: { firstRows } } = this.gantt;
    if (by === "job") return [jobRow[job], 1];
    const lost = machine - shop.machineNames.length;
    return lost < 0 ? [firstRows[machine], firstRows[machine + 1] - firstRows[machine]] : [firstRows.at(-1) + RESOURCES.length + lost, 1];
  }

  // The top and the bottom of a bar, in rows.
  depthsOf(bar) {
    const { jobs, machines, lanes, among } = EARLIER.bars;
    const [first, rows] = this.rowsOf(jobs[bar], machines[bar]);
    if (!this.isWhole) return [first + 0.02, first + 0.09];
    const [lane, count] = this.gantt.by === "job" ? [0, 1] : [lanes[bar], among[bar]];
    return [lane, lane + 1].map((edge) => first + rows * (0.07 + ((EARLIER_SHARE - 0.03) * edge) / count));
  }

  shown() {
    const { by, schedule, times } = this.gantt;
    const { operations, jobs, starts, ends } = EARLIER.bars;
    return EARLIER_BARS.filter((bar) => (this.isWhole || schedule.moved[operations[bar]])
      && (by === "machine" || jobs[bar] in JOBS) && starts[bar] <= times[1] && ends[bar] >= times[0]);
  }

  drawFreeze() {
    const { gantt } = this;
    if (EARLIER?.frozenUntil) gantt.box(shop.now, EARLIER.frozenUntil, gantt.rows[0], gantt.rows[1] + 1, colour("freeze"));
  }

  draw() {
    if (!EARLIER) return;
    const { gantt } = this;
    const [ink, moved] = ["ink", "moved"].map(colour);
    const { operations, jobs } = EARLIER.bars;
    const shown = this.shown();
    for (const bar of this.isWhole ? shown : []) this.drawBar(bar, ink);
    const marked = shown.filter((bar) => gantt.schedule.moved[operations[bar]] && !gantt.faded(jobs[bar]));
    for (const bar of marked) {
      const [top, bottom] = this.depthsOf(bar);
      const strip = this.isWhole ? [top, top + 0.16 * (bottom - top)] : [top, bottom];
      gantt.box(EARLIER.bars.starts[bar], EARLIER.bars.ends[bar], ...strip, moved, 1);
      if (marked.length <= MOST_ARROWS) this.drawArrow(bar, strip[1], moved);
    }
  }

  drawBar(bar, ink) {
    const { gantt } = this;
    const { jobs, machines, starts, ends } = EARLIER.bars;
    const [job, [top, bottom]] = [jobs[bar], this.depthsOf(bar)];
    const [name, own] = job in JOBS ? [shop.jobNames[job], shop.colours.jobs[job]] : EARLIER.loneJobs[job - JOBS.length];
    const fill = `${gantt.fillOf(job, own)}a0`;
    const pieces = EARLIER_PIECES[bar].length ? EARLIER_PIECES[bar] : [[starts[bar], ends[bar]]];
    if (pieces.length > 1) gantt.box(starts[bar], ends[bar], 0.6 * top + 0.4 * bottom, 0.4 * top + 0.6 * bottom, fill);
    const [left, right] = widest(pieces.map((piece) => gantt.box(...piece, top, bottom, fill, 1)));
    const names = gantt.by === "job" ? [EARLIER.machineNames[machines[bar]]] : [name, shop.shortJobNames[job] ?? name];
    if (!gantt.faded(job) && right - left > 8) names.some((text) => gantt.label(text, left, right, top, bottom, ink));
  }

  // From where a step was to where it is.
  drawArrow(bar, depth, stroke) {
    const { gantt, gantt: { pen } } = this;
    const one = EARLIER.bars.operations[bar];
    const [x, y] = [gantt.x(gantt.schedule.starts[one]), gantt.y(gantt.depthIn(one, 0.12))];
    Object.assign(pen, { strokeStyle: `${stroke}90`, fillStyle: stroke });
    pen.beginPath();
    pen.moveTo(gantt.x(EARLIER.bars.starts[bar]), gantt.y(depth));
    pen.lineTo(x, y);
    pen.stroke();
    pen.beginPath();
    pen.arc(x, y, 3, 0, 2 * Math.PI);
    pen.fill();
  }

  barAt(depth, time) {
    return EARLIER ? this.shown().find((bar) => {
      const [top, bottom] = this.depthsOf(bar);
      return top <= depth && depth < bottom && EARLIER.bars.starts[bar] <= time && time <= EARLIER.bars.ends[bar];
    }) : undefined;
  }

  static describe(bar) {
    const { operations, jobs, machines, starts, ends } = EARLIER.bars;
    const name = shop.jobNames[jobs[bar]] ?? EARLIER.loneJobs[jobs[bar] - JOBS.length][0];
    return [
      `${capital(NOUN)} ${name} in ${EARLIER_NAME}`,
      `${operations[bar] < 0 ? "On" : `Step ${shop.steps[operations[bar]]} on`} ${EARLIER.machineNames[machines[bar]]}`,
      `From ${moment(starts[bar])}`, `to ${moment(ends[bar])}`,
    ].join("\n");
  }
}
