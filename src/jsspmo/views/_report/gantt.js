// The Gantt chart, on a canvas: it stays quick with 100,000 bars, and names there are only text.

const AXIS_HEIGHT = 36, TALLEST_CHART = 1700, TALLEST_OF_JOBS = 2800, LABEL_HEIGHT = 13;
const PAPER_WIDTH = 1400, PAPER_HEIGHT = 790;
const ROWS_ON_PAPER = { machine: 14, job: 56 }, MOST_PAGES = 12;
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const widest = (boxes) => boxes.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a));

class Gantt {
  constructor(canvas, tip, { onFollow, onZoom }) {
    Object.assign(this, { canvas, tip, onZoom, by: "machine", followed: null, zoom: null, drag: null });
    this.pen = canvas.getContext("2d");
    this.earlier = new EarlierLayer(this);
    canvas.onpointerdown = (event) => {
      if (event.button) return;
      this.drag = { from: event, to: event };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!this.schedule) return;
      if (!this.drag) return this.point(event);
      this.drag.to = event;
      this.tip.hidden = true;
      this.draw();
    };
    canvas.onpointerup = (event) => {
      const from = this.drag?.from;
      this.drag = null;
      if (!from || !this.schedule) return;
      if (Math.abs(event.offsetX - from.offsetX) > 5) this.zoomTo(this.dragged(from, event));
      else onFollow(this.jobAt(event));
    };
    canvas.onpointercancel = () => { this.drag = null; };
    canvas.onpointerleave = () => { this.tip.hidden = true; };
    canvas.ondblclick = () => this.zoomTo(null);
    addEventListener("resize", () => this.schedule && this.draw());
  }

  // The chart as it is zoomed now, on as many pages as keep its rows legible.
  pages() {
    const [first, last] = this.rows;
    const count = last - first + 1;
    const each = Math.ceil(count / Math.min(Math.ceil(count / ROWS_ON_PAPER[this.by]), MOST_PAGES));
    const pages = indices(Math.ceil(count / each)).map((page) => {
      this.paperRows = [first + page * each, Math.min(first + page * each + each - 1, last)];
      this.draw();
      const copy = make("canvas", { width: this.canvas.width, height: this.canvas.height });
      copy.getContext("2d").drawImage(this.canvas, 0, 0);
      return copy;
    });
    this.paperRows = null;
    this.draw();
    return pages;
  }

  show(schedule, by) {
    if (by !== this.by && this.zoom) this.zoom.rows = null;
    Object.assign(this, { schedule, by });
    const { jobEnds } = schedule;
    // Jobs stand in the order that they end.
    this.jobOrder = [...JOBS].sort((a, b) => jobEnds[a] - jobEnds[b]);
    this.jobRow = [];
    this.jobOrder.forEach((job, row) => { this.jobRow[job] = row; });
    this.places = by === "job" ? jobPlaces(schedule, this.jobRow) : machinePlaces(schedule);
    this.earlier.makeRoom(this.places);
    this.names = by === "job" ? this.jobOrder.map((job) => shop.jobNames[job]) : this.machineRowNames();
    // A due date far outside the schedule must not squeeze it.
    const makespan = Math.max(jobEnds[this.jobOrder.at(-1)], EARLIER?.end ?? 0) || 1;
    const near = shop.dues.filter((due) => due <= 1.25 * makespan);
    this.horizon = 1.01 * near.reduce((a, b) => Math.max(a, b), makespan);
    this.draw();
  }

  // A machine of several rows is named on its first. Crews and tools follow the machines.
  machineRowNames() {
    const { firstRows } = this.places;
    const names = Array(firstRows.at(-1)).fill("");
    shop.machineNames.forEach((name, machine) => { names[firstRows[machine]] = name; });
    return [...names, ...RESOURCES, ...LOST_MACHINES];
  }

  zoomTo(zoom) {
    this.zoom = zoom;
    this.onZoom(zoom !== null);
    this.draw();
  }

  // Narrows the view by `factor`, and moves it by `shift` of its width.
  step(factor, shift) {
    const [from, to] = this.times.map(placeOf);
    const whole = placeOf(this.horizon);
    const width = clamp((to - from) / factor, 1e-6 * whole, whole);
    const left = clamp((this.zoom ? from : placeOf(shop.now ?? 0) - 0.1 * width) + shift * width, 0, whole - width);
    this.zoomTo(width < 0.999 * whole ? { times: [timeOf(left), timeOf(left + width)], rows: this.zoom?.rows } : null);
  }

  // Rows are zoomed too only while they are too thin to name.
  dragged(from, to) {
    const ordered = (a, b) => [Math.min(a, b), Math.max(a, b)];
    const times = ordered(...[from, to].map((at) => clamp(this.timeAt(at), ...this.times)));
    const rows = ordered(...[from, to].map((at) => clamp(this.rowAt(at), ...this.rows)));
    if (times[1] - times[0] < 1e-6 * this.horizon) return this.zoom;
    return { times, rows: this.rowHeight < LABEL_HEIGHT ? rows : this.zoom?.rows };
  }

  x(time) { return this.left + (placeOf(time) - this.origin) * this.scale; }
  y(row) { return AXIS_HEIGHT + (row - this.rows[0]) * this.rowHeight; }
  timeAt(event) { return timeOf(this.origin + (event.offsetX - this.left) / this.scale); }
  rowAt(event) { return this.rows[0] + Math.floor((event.offsetY - AXIS_HEIGHT) / this.rowHeight); }
  depthIn(operation, share) { return this.places.tops[operation] + share * this.places.heights[operation]; }
  faded(job) { return this.followed !== null && !this.followed.has(job); }
  fillOf(job, own) { return this.faded(job) ? "#d9dde3" : this.followed?.size === 1 ? "#4d8fe0" : own; }
  depthAt(event) { return this.rows[0] + (event.offsetY - AXIS_HEIGHT) / this.rowHeight; }
  earlierBarAt(event) { return event.offsetX < this.left ? undefined : this.earlier.barAt(this.depthAt(event), this.timeAt(event)); }

  operationAt(event) {
    const { starts, ends } = this.schedule;
    const [depth, time] = [this.depthAt(event), this.timeAt(event)];
    const within = (slack) => OPERATIONS.find(
      (one) => this.depthIn(one, 0) <= depth && depth < this.depthIn(one, 1) && starts[one] - slack <= time && time <= ends[one] + slack,
    );
    return event.offsetX < this.left ? undefined : within(0) ?? within(2 / this.scale);
  }

  jobAt(event) {
    if (this.by === "job") return this.jobOrder[this.rowAt(event)];
    return JOBS[EARLIER?.bars.jobs[this.earlierBarAt(event)]] ?? JOB_OF[this.operationAt(event)];
  }

  textAt(event) {
    const resource = this.by === "job" ? -1 : this.rowAt(event) - this.places.firstRows.at(-1);
    if (resource in RESOURCES && event.offsetX >= this.left) return levelText(this.schedule, resource, this.timeAt(event));
    const bar = this.earlierBarAt(event);
    if (bar !== undefined) return EarlierLayer.describe(bar);
    const [operation, job] = [this.operationAt(event), this.jobAt(event)];
    if (job === undefined) return "";
    const outcome = `The ${NOUN} ${verdict(this.schedule, job).replaceAll(" · ", "\n")}`;
    const step = operation === undefined ? [] : this.describe(operation);
    return [`${capital(NOUN)} ${shop.jobNames[job]}`, ...step, outcome].join("\n");
  }

  point(event) {
    this.tip.textContent = this.textAt(event);
    this.tip.hidden = !this.tip.textContent;
    const beside = (at, size, room) => `${at + size + 28 < room ? at + 14 : Math.max(0, at - size - 14)}px`;
    this.tip.style.left = "0";
    this.tip.style.top = beside(event.clientY, this.tip.offsetHeight, innerHeight);
    this.tip.style.left = beside(event.clientX, this.tip.offsetWidth, innerWidth);
  }

  describe(one) {
    const { machines, durations, starts, ends, setups, own, loadOf } = this.schedule;
    const work = (loadOf.get(one)?.steps ?? [one]).reduce((most, step) => Math.max(most, durations[step]), 0);
    const pauses = exact(ends[one] - starts[one] - work);
    return [
      `Step ${shop.steps[one]} on ${shop.machineNames[machines[one]]}, ${span(durations[one])}`,
      `From ${moment(starts[one])}`, `to ${moment(ends[one])}`,
      ...(setups?.[one] ? [`After a setup of ${span(setups[one])}`] : []),
      ...(pauses > 0 ? [`Paused for ${span(pauses)}`] : []),
      ...floorText(this.schedule, one),
      ...(hasStarted(this.schedule, one) ? ["Started"] : []),
      ...earlierText(this.schedule, one),
      ...own.filter(([, cells]) => cells[one] !== "").map(([title, cells]) => `${capital(title)}: ${cells[one]}`),
      "",
    ];
  }

  draw() {
    this.layOut();
    this.drawClosed();
    this.drawAxes();
    this.pen.save();
    this.pen.beginPath();
    this.pen.rect(this.left, AXIS_HEIGHT, this.right - this.left, this.bottom - AXIS_HEIGHT);
    this.pen.clip();
    this.earlier.drawFreeze();
    if (this.by === "job") this.drawWaits();
    this.drawBars();
    this.earlier.draw();
    if (this.by === "machine") {
      this.drawLoads();
      this.drawResources();
    }
    this.drawDueDates();
    this.drawDeadlines();
    if (shop.now !== null) {
      this.pen.fillStyle = colour("accent");
      this.pen.fillRect(this.x(shop.now) - 1, AXIS_HEIGHT, 2, this.bottom);
    }
    if (this.drag) this.drawDrag(this.dragged(this.drag.from, this.drag.to));
    this.pen.restore();
  }

  layOut() {
    const { canvas, pen } = this;
    this.times = this.zoom?.times ?? [0, this.horizon];
    // Another schedule may need fewer rows than the one that was zoomed.
    this.rows = (this.paperRows ?? this.zoom?.rows ?? [0, Infinity]).map((row) => Math.min(row, this.names.length - 1));
    const count = this.rows[1] - this.rows[0] + 1;
    const wanted = this.by === "job" ? clamp(640 / count, LABEL_HEIGHT + 1, 36) : clamp((ORIGIN === null ? 640 : TALLEST_CHART) / count, LABEL_HEIGHT + 1, 58);
    const room = this.earlier.isWhole ? 1.5 : 1;
    this.rowHeight = this.paperRows ? Math.min(72, PAPER_HEIGHT / count) : room * Math.min(wanted, (this.by === "job" ? TALLEST_OF_JOBS : TALLEST_CHART) / count);
    this.bottom = AXIS_HEIGHT + count * this.rowHeight;
    const [width, height] = [this.paperRows ? PAPER_WIDTH : canvas.clientWidth, Math.ceil(this.bottom + AXIS_HEIGHT)];
    const ratio = this.paperRows ? 2 : devicePixelRatio;
    this.width = width;
    canvas.style.height = `${height}px`;
    canvas.width = Math.round(width * ratio);
    canvas.height = Math.round(height * ratio);
    pen.scale(ratio, ratio);
    pen.font = `${this.rowHeight < 20 ? 11 : 12}px ${getComputedStyle(canvas).fontFamily}`;
    pen.textBaseline = "middle";
    const longest = this.names.reduce((most, name) => Math.max(most, pen.measureText(name).width), 0);
    this.left = Math.ceil(clamp(longest + 12, 36, Math.min(200, width / 4)));
    this.right = width - (this.by === "job" ? 90 : width < 500 ? 8 : 30);
    this.origin = placeOf(this.times[0]);
    this.scale = (this.right - this.left) / (placeOf(this.times[1]) - this.origin);
  }

  write(text, x, y, align, fill) {
    Object.assign(this.pen, { textAlign: align, fillStyle: fill });
    this.pen.fillText(text, x, y);
  }

  drawClosed() {
    const [closed, [first, last]] = [colour("closed"), this.times];
    const band = (spans, top, bottom) => {
      for (const [from, to] of spans) {
        if (to > first && from < last) this.box(Math.max(from, first), Math.min(to, last), top, bottom, closed);
      }
    };
    if (this.by === "job") return band(shop.closedForAll, this.rows[0], this.rows[1] + 1);
    const { firstRows } = this.places;
    const firsts = [...firstRows, ...RESOURCES.map((_, resource) => firstRows.at(-1) + resource + 1)];
    const isTall = (owner) => firsts[owner + 1] - firsts[owner] > 1;
    for (const owner of indices(firsts.length - 1)) {
      const [row, end] = [Math.max(firsts[owner], this.rows[0]), Math.min(firsts[owner + 1], this.rows[1] + 1)];
      if (row >= end) continue;
      if (owner in shop.machineNames) band(closedSpans(owner), row, end);
      if (row && (this.earlier.isWhole || shop.sections[owner] !== shop.sections[owner - 1] || isTall(owner) || isTall(owner - 1))) {
        this.pen.fillStyle = "#c3cad3";
        this.pen.fillRect(this.left, Math.round(this.y(row)), this.right - this.left, 1);
      }
    }
  }

  drawAxes() {
    const [ink, muted, grid, late] = ["ink", "muted", "grid", "late"].map(colour);
    for (const [time, label, below] of timeTicks(...this.times, (this.right - this.left) / 85)) {
      const x = Math.round(this.x(time));
      this.pen.fillStyle = grid;
      this.pen.fillRect(x, AXIS_HEIGHT, 1, this.bottom - AXIS_HEIGHT);
      for (const [edge, way] of [[AXIS_HEIGHT, -1], [this.bottom, 1]]) {
        // A day's name stands over that day.
        const [at, align] = /^\D/.test(label) ? [x + 2, "left"] : [Math.min(x, this.width - 34), "center"];
        if (align === "left" && at + this.pen.measureText(label).width > this.width) continue;
        this.write(label, at, edge + 11 * way, align, ink);
        this.write(below, at, edge + 26 * way, align, muted);
      }
    }
    for (let row = this.rows[0]; row <= this.rows[1]; row += Math.ceil(LABEL_HEIGHT / this.rowHeight)) {
      const lateness = this.by === "job" ? this.schedule.lateness[this.jobOrder[row]] : 0;
      const y = this.y(row + 0.5);
      this.write(this.fitted(this.names[row], this.left - 9), this.left - 8, y, "right", lateness > 0 ? late : ink);
      if (lateness > 0) this.write(`${span(lateness)} late`, this.right + 6, y, "left", late);
    }
  }

  // Cut in the middle, since order numbers tend to differ at the end.
  fitted(name, room) {
    const letters = [...name];
    let text = name;
    for (let kept = Math.min(30, letters.length >> 1); kept && this.pen.measureText(text).width > room; kept--) {
      text = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
    }
    return text;
  }

  // A box from one time to another, between two heights counted in rows.
  box(from, to, top, bottom, fill, gap = 0) {
    const [left, right] = [from, to].map((time) => clamp(this.x(time), 0, this.right + 2));
    this.pen.fillStyle = fill;
    const width = right - left > 4 ? right - left - gap : Math.max(right - left, 0.75);
    this.pen.fillRect(left, this.y(top), width, Math.max((bottom - top) * this.rowHeight, 0.5));
    return [Math.max(left, this.left), right];
  }

  drawWaits() {
    const { jobStarts, jobEnds } = this.schedule;
    const half = 0.5 / Math.max(this.rowHeight, 4);
    for (const job of JOBS.filter((one) => !this.faded(one))) {
      const middle = this.jobRow[job] + this.earlier.lowered(0.46);
      this.box(jobStarts[job], jobEnds[job], middle - half, middle + half, "#c3cad3");
    }
  }

  drawBars() {
    const { machines, starts, ends, setups, setupStarts } = this.schedule;
    const [ink, late, setup] = ["ink", "late", "setup"].map(colour);
    const frames = { moved: colour("moved"), new: colour("gain") };
    const boldest = this.schedule.moved?.filter(Boolean).length > OPERATIONS.length / 4 ? 1 : 2.2;
    for (const one of OPERATIONS) {
      const [row, job, machine] = [Math.floor(this.places.tops[one]), JOB_OF[one], machines[one]];
      const begin = setups?.[one] && this.by === "machine" ? setupStarts[one] : starts[one];
      if (ends[one] < this.times[0] || begin > this.times[1] || row !== clamp(row, ...this.rows)) continue;
      const faded = this.faded(job);
      const fill = this.fillOf(job, shop.colours.jobs[job]);
      const inLane = (piece, top, bottom, ...style) => this.box(...piece, this.depthIn(one, top), this.depthIn(one, bottom), ...style);
      for (const piece of begin < starts[one] ? piecesOf(shop.calendars[machine], begin, starts[one]) : []) {
        inLane(piece, 0.3, 0.62, faded ? "#c3cad3" : setup);
      }
      const work = workOf(this.schedule, one);
      const pieces = barOf(work, starts[one]);
      if (pieces.length > 1) inLane([starts[one], ends[one]], 0.37, 0.55, fill);
      const boxes = pieces.map((piece) => inLane(piece, 0.12, 0.8, fill, 1));
      if (faded) continue;
      for (const piece of work[0]) inLane(piece, 0.68, 0.8, setup);
      for (const [from, to] of this.by === "machine" ? pieces : []) {
        if (to > shop.dues[job]) inLane([Math.max(from, shop.dues[job]), to], 0.8, 0.91, late, 1);
      }
      const [top, height] = [this.y(this.depthIn(one, 0.12)), this.rowHeight * this.places.heights[one]];
      const mark = markOf(this.schedule, one);
      Object.assign(this.pen, { strokeStyle: frames[mark] ?? ink, lineWidth: mark ? clamp(height / 20, 1, boldest) : 1 });
      for (const [left, right] of mark || hasStarted(this.schedule, one) ? boxes : []) {
        this.pen.strokeRect(left, top, Math.max(right - left - 1, 0), 0.68 * height);
      }
      this.pen.lineWidth = 1;
      if (PINNED.has(one)) this.pin(this.x(starts[one]), top, clamp(this.rowHeight / 5, 2, 5), ink);
      const [left, right] = widest(boxes);
      const names = this.by === "job" ? [shop.machineNames[machine], shop.shortMachineNames[machine]] : [shop.jobNames[job], shop.shortJobNames[job]];
      if (height >= LABEL_HEIGHT && right - left > 8) {
        names.some((text) => this.label(text, left, right, this.depthIn(one, 0.13), this.depthIn(one, 0.81), ink));
      }
    }
  }

  pin(x, y, radius, fill) {
    this.pen.fillStyle = fill;
    this.pen.beginPath();
    for (const corner of [[x - radius, y - radius], [x + radius, y - radius], [x, y + radius]]) this.pen.lineTo(...corner);
    this.pen.fill();
  }

  drawLoads() {
    const { machines, starts, ends, loadOf } = this.schedule;
    this.pen.strokeStyle = colour("muted");
    for (const { steps: [one] } of new Set(loadOf.values())) {
      const [left, right] = [starts[one], ends[one]].map((time) => clamp(this.x(time), 0, this.right + 2));
      const [first, end] = this.places.firstRows.slice(machines[one], machines[one] + 2);
      const [top, bottom] = [this.y(first + (end - first) * this.earlier.lowered(0) + 0.05), this.y(end - 0.05)];
      this.pen.strokeRect(left, top, right - left, bottom - top);
    }
  }

  // A row's height stands for the most that there is of its crew or tool.
  drawResources() {
    const [free, some, all] = ["free", "taken", "all-taken"].map(colour);
    this.schedule.levels.forEach((levels, resource) => {
      const row = this.places.firstRows.at(-1) + resource;
      const scale = 0.8 / levels.reduce((most, [, size]) => Math.max(most, size), 0);
      const shown = levels.map((level, at) => [...level, levels[at + 1]?.[0] ?? this.times[1]])
        .filter(([from, size, , to]) => size && to > this.times[0] && from < this.times[1]);
      const stack = (from, to, level, fill) => {
        // On whole pixels, or seams would show between the boxes.
        const [left, right] = [from, to].map((time) => Math.round(clamp(this.x(time), 0, this.right + 2)));
        this.pen.fillStyle = fill;
        this.pen.fillRect(left, this.y(row + 0.92), right - left, -scale * level * this.rowHeight);
      };
      for (const [from, size, taken, to] of row === clamp(row, ...this.rows) ? shown : []) {
        stack(from, to, size, free);
        stack(from, to, taken, taken < size ? some : all);
      }
    });
  }

  // Flat or upright, whichever lets it be larger; left out if it would have to shrink much.
  label(text, left, right, top, bottom, fill) {
    const height = (bottom - top) * this.rowHeight;
    const length = this.pen.measureText(text).width + 4;
    const flat = Math.min(1, (right - left) / length, height / 8.8);
    const upright = Math.min(1, height / length, (right - left) / 12);
    const size = Math.max(flat, upright);
    if (size < 0.66) return false;
    this.pen.save();
    this.pen.translate((left + right - 1) / 2, this.y((top + bottom) / 2));
    this.pen.rotate(upright > flat ? -Math.PI / 2 : 0);
    this.pen.scale(size, size);
    this.write(text, 0, 0, "center", fill);
    this.pen.restore();
    return true;
  }

  drawDueDates() {
    const [ink, late, muted] = ["ink", "late", "muted"].map(colour);
    if (this.by === "job") {
      for (const job of JOBS.filter((one) => !this.faded(one) && shop.dues[one] < Infinity)) {
        const [row, due, end] = [this.jobRow[job], shop.dues[job], this.schedule.jobEnds[job]];
        const [top, bottom] = [0.8, 0.91].map((share) => row + this.earlier.lowered(share));
        if (end > due) this.box(due, end, top, bottom, late);
        else this.dots(end, due, this.y(top), muted);
        this.diamond(due, this.y(top), clamp(this.rowHeight / 4, 1.5, 5), ink);
      }
    } else if (this.followed?.size === 1) {
      const due = shop.dues[[...this.followed][0]];
      this.pen.fillStyle = ink;
      this.pen.fillRect(this.x(due) - 0.5, AXIS_HEIGHT, 1, this.bottom);
      this.diamond(due, AXIS_HEIGHT + 5, 5, ink);
    }
  }

  // One beyond the chart is left out: it is never missed.
  drawDeadlines() {
    const only = this.followed?.size === 1 ? [...this.followed] : [];
    const size = this.by === "job" ? clamp(this.rowHeight / 2, 4, 9) : 9;
    Object.assign(this.pen, { fillStyle: colour("late"), strokeStyle: colour("ink") });
    for (const job of this.by === "job" ? JOBS : only) {
      if (this.faded(job) || deadlineOf(job) > this.times[1]) continue;
      const [x, y] = [this.x(deadlineOf(job)), this.by === "job" ? this.y(this.jobRow[job] + this.earlier.lowered(0.46)) : AXIS_HEIGHT + 5];
      if (this.by === "machine") this.pen.fillRect(x - 0.5, AXIS_HEIGHT, 1, this.bottom);
      for (const paint of ["fillRect", "strokeRect"]) this.pen[paint](x - size / 2, y - size / 2, size, size);
    }
  }

  dots(from, to, y, stroke) {
    if (this.rowHeight < LABEL_HEIGHT) return;
    this.pen.strokeStyle = stroke;
    this.pen.setLineDash([1, 3]);
    this.pen.beginPath();
    for (const time of [from, to]) this.pen.lineTo(this.x(clamp(time, ...this.times)), Math.round(y) - 0.5);
    this.pen.stroke();
    this.pen.setLineDash([]);
  }

  // Half a diamond at the edge points to a date that lies beyond it.
  diamond(time, y, radius, fill) {
    const side = Math.sign(time - clamp(time, ...this.times));
    const x = this.x(clamp(time, ...this.times)) - 1.5 * side * radius;
    const reach = (way) => x + way * radius * (side ? 1.5 * (side === way) : 1);
    this.pen.fillStyle = fill;
    this.pen.beginPath();
    for (const corner of [[reach(-1), y], [x, y - radius], [reach(1), y], [x, y + radius]]) this.pen.lineTo(...corner);
    this.pen.fill();
  }

  drawDrag(zoom) {
    const [top, last] = zoom?.rows ?? this.rows;
    if (zoom) this.box(...zoom.times, top, last + 1, "#1f62b833");
  }
}
