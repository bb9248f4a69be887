// The Gantt chart, on a canvas: it stays quick with 100,000 bars, and names there are only text.

const AXIS_HEIGHT = 36, TALLEST_CHART = 1700, LABEL_HEIGHT = 13;
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

class Gantt {
  constructor(canvas, tip, { onFollow, onZoom }) {
    Object.assign(this, { canvas, tip, onZoom, by: "machine", followed: null, zoom: null, drag: null });
    this.pen = canvas.getContext("2d");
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

  show(schedule, by) {
    if (by !== this.by && this.zoom) this.zoom.rows = null;
    Object.assign(this, { schedule, by });
    const { jobEnds } = schedule;
    // Jobs stand in the order that they end.
    this.jobOrder = [...JOBS].sort((a, b) => jobEnds[a] - jobEnds[b]);
    this.jobRow = [];
    this.jobOrder.forEach((job, row) => { this.jobRow[job] = row; });
    this.names = by === "job" ? this.jobOrder.map((job) => shop.jobNames[job]) : shop.machineNames;
    // A due date far outside the schedule must not squeeze it.
    const makespan = jobEnds[this.jobOrder.at(-1)] || 1;
    const near = shop.dues.filter((due) => due <= 1.25 * makespan);
    this.horizon = 1.01 * near.reduce((a, b) => Math.max(a, b), makespan);
    this.draw();
  }

  zoomTo(zoom) {
    this.zoom = zoom;
    this.onZoom(zoom !== null);
    this.draw();
  }

  // Rows are zoomed too only while they are too thin to name.
  dragged(from, to) {
    const ordered = (a, b) => [Math.min(a, b), Math.max(a, b)];
    const times = ordered(...[from, to].map((at) => clamp(this.timeAt(at), ...this.times)));
    const rows = ordered(...[from, to].map((at) => clamp(this.rowAt(at), ...this.rows)));
    if (times[1] - times[0] < 1e-6 * this.horizon) return this.zoom;
    return { times, rows: this.rowHeight < LABEL_HEIGHT ? rows : this.zoom?.rows };
  }

  x(time) { return this.left + (time - this.times[0]) * this.scale; }
  y(row) { return AXIS_HEIGHT + (row - this.rows[0]) * this.rowHeight; }
  timeAt(event) { return this.times[0] + (event.offsetX - this.left) / this.scale; }
  rowAt(event) { return this.rows[0] + Math.floor((event.offsetY - AXIS_HEIGHT) / this.rowHeight); }
  rowOf(operation) { return this.by === "job" ? this.jobRow[JOB_OF[operation]] : this.schedule.machines[operation]; }
  faded(job) { return this.followed !== null && !this.followed.has(job); }

  operationAt(event) {
    const { starts, ends } = this.schedule;
    const [row, time] = [this.rowAt(event), this.timeAt(event)];
    const within = (slack) => OPERATIONS.find(
      (one) => this.rowOf(one) === row && starts[one] - slack <= time && time <= ends[one] + slack,
    );
    return event.offsetX < this.left ? undefined : within(0) ?? within(2 / this.scale);
  }

  jobAt(event) {
    return this.by === "job" ? this.jobOrder[this.rowAt(event)] : JOB_OF[this.operationAt(event)];
  }

  point(event) {
    const [operation, job] = [this.operationAt(event), this.jobAt(event)];
    this.tip.hidden = job === undefined;
    if (job === undefined) return;
    const { starts, ends } = this.schedule;
    const step = operation === undefined ? [] : [
      `Step ${shop.steps[operation]} on ${shop.machineNames[this.schedule.machines[operation]]}, ${amount(this.schedule.durations[operation])}`,
      `From ${moment(starts[operation])}`, `to ${moment(ends[operation])}`, "",
    ];
    const outcome = `The job ${verdict(this.schedule, job).replaceAll(" · ", "\n")}`;
    this.tip.textContent = [`Job ${shop.jobNames[job]}`, ...step, outcome].join("\n");
    const beside = (at, size, room) => `${at + size + 28 < room ? at + 14 : Math.max(0, at - size - 14)}px`;
    this.tip.style.left = "0";
    this.tip.style.top = beside(event.clientY, this.tip.offsetHeight, innerHeight);
    this.tip.style.left = beside(event.clientX, this.tip.offsetWidth, innerWidth);
  }

  draw() {
    this.layOut();
    this.drawAxes();
    this.pen.save();
    this.pen.beginPath();
    this.pen.rect(this.left, AXIS_HEIGHT, this.right - this.left, this.bottom - AXIS_HEIGHT);
    this.pen.clip();
    if (this.by === "job") this.drawWaits();
    this.drawBars();
    this.drawDueDates();
    if (this.drag) this.drawDrag(this.dragged(this.drag.from, this.drag.to));
    this.pen.restore();
  }

  layOut() {
    const { canvas, pen } = this;
    this.times = this.zoom?.times ?? [0, this.horizon];
    this.rows = this.zoom?.rows ?? [0, this.names.length - 1];
    const count = this.rows[1] - this.rows[0] + 1;
    this.rowHeight = Math.min(clamp(640 / count, LABEL_HEIGHT + 1, this.by === "job" ? 36 : 58), TALLEST_CHART / count);
    this.bottom = AXIS_HEIGHT + count * this.rowHeight;
    const [width, height] = [canvas.clientWidth, Math.ceil(this.bottom + AXIS_HEIGHT)];
    canvas.style.height = `${height}px`;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `${this.rowHeight < 20 ? 11 : 12}px ${getComputedStyle(canvas).fontFamily}`;
    pen.textBaseline = "middle";
    const widest = this.names.reduce((most, name) => Math.max(most, pen.measureText(name).width), 0);
    this.left = Math.ceil(clamp(widest + 12, 36, Math.min(200, width / 4)));
    this.right = width - (this.by === "job" ? 100 : 30);
    this.scale = (this.right - this.left) / (this.times[1] - this.times[0]);
  }

  write(text, x, y, align, fill) {
    Object.assign(this.pen, { textAlign: align, fillStyle: fill });
    this.pen.fillText(text, x, y);
  }

  drawAxes() {
    const [ink, muted, grid, late] = ["ink", "muted", "grid", "late"].map(colour);
    for (const [time, label, below] of timeTicks(...this.times, (this.right - this.left) / 85)) {
      const x = Math.round(this.x(time));
      this.pen.fillStyle = grid;
      this.pen.fillRect(x, AXIS_HEIGHT, 1, this.bottom - AXIS_HEIGHT);
      for (const [edge, way] of [[AXIS_HEIGHT, -1], [this.bottom, 1]]) {
        this.write(label, x, edge + 11 * way, "center", ink);
        this.write(below, x, edge + 26 * way, "center", muted);
      }
    }
    for (let row = this.rows[0]; row <= this.rows[1]; row += Math.ceil(LABEL_HEIGHT / this.rowHeight)) {
      const lateness = this.by === "job" ? this.schedule.lateness[this.jobOrder[row]] : 0;
      const y = this.y(row + 0.5);
      this.write(this.fitted(this.names[row], this.left - 9), this.left - 8, y, "right", lateness > 0 ? late : ink);
      if (lateness > 0) this.write(`${amount(lateness)} late`, this.right + 6, y, "left", late);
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
      const middle = this.jobRow[job] + 0.46;
      this.box(jobStarts[job], jobEnds[job], middle - half, middle + half, "#c3cad3");
    }
  }

  drawBars() {
    const { starts, ends } = this.schedule;
    const [ink, late] = ["ink", "late"].map(colour);
    for (const one of OPERATIONS) {
      const [row, job] = [this.rowOf(one), JOB_OF[one]];
      if (ends[one] < this.times[0] || starts[one] > this.times[1] || row !== clamp(row, ...this.rows)) continue;
      const faded = this.faded(job);
      const own = this.followed?.size === 1 ? "#4d8fe0" : shop.colours[job % shop.colours.length];
      const [left, right] = this.box(starts[one], ends[one], row + 0.12, row + 0.8, faded ? "#e9ecf0" : own, 1);
      if (faded) continue;
      if (this.by === "machine" && ends[one] > shop.dues[job]) {
        this.box(Math.max(starts[one], shop.dues[job]), ends[one], row + 0.8, row + 0.91, late, 1);
      }
      const label = this.by === "job" ? shop.machineNames[this.schedule.machines[one]] : shop.jobNames[job];
      if (this.rowHeight >= LABEL_HEIGHT && right - left > 14) this.label(label, left, right, row, ink);
    }
  }

  // Flat or upright, whichever lets it be larger; left out if it would have to shrink much.
  label(text, left, right, row, fill) {
    const length = this.pen.measureText(text).width + 5;
    const [flat, upright] = [right - left, 0.68 * this.rowHeight].map((room) => Math.min(1, room / length));
    const size = Math.max(flat, upright);
    if (size < 0.75) return;
    this.pen.save();
    this.pen.translate((left + right - 1) / 2, this.y(row + 0.47));
    this.pen.rotate(upright > flat ? -Math.PI / 2 : 0);
    this.pen.scale(size, size);
    this.write(text, 0, 0, "center", fill);
    this.pen.restore();
  }

  drawDueDates() {
    const [ink, late, muted] = ["ink", "late", "muted"].map(colour);
    if (this.by === "job") {
      for (const job of JOBS.filter((one) => !this.faded(one) && shop.dues[one] < Infinity)) {
        const [row, due, end] = [this.jobRow[job], shop.dues[job], this.schedule.jobEnds[job]];
        if (end > due) this.box(due, end, row + 0.8, row + 0.91, late);
        else this.dots(end, due, this.y(row + 0.8), muted);
        this.diamond(due, this.y(row + 0.8), clamp(this.rowHeight / 4, 1.5, 5), ink);
      }
    } else if (this.followed?.size === 1) {
      const due = shop.dues[[...this.followed][0]];
      this.pen.fillStyle = ink;
      this.pen.fillRect(this.x(due) - 0.5, AXIS_HEIGHT, 1, this.bottom);
      this.diamond(due, AXIS_HEIGHT + 5, 5, ink);
    }
  }

  dots(from, to, y, stroke) {
    if (this.rowHeight < LABEL_HEIGHT) return;
    this.pen.strokeStyle = stroke;
    this.pen.setLineDash([1, 3]);
    this.pen.beginPath();
    for (const time of [from, to]) this.pen.lineTo(this.x(clamp(time, ...this.times)), Math.round(y) - 0.5);
    this.pen.stroke();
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
