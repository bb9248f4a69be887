// The page: which schedule is chosen, and everything that shows it. Text goes in only as text.

const LATE_ROWS = 25;
const part = (id) => document.getElementById(id);
const each = (selector) => document.querySelectorAll(selector);
const state = { index: null, before: null, schedule: null, by: "machine", lateRows: LATE_ROWS, followed: null };

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const link = (text, onclick) => make("button", { className: "link", onclick }, text);

function fillTable(table, headings, rows) {
  const line = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  const body = make("tbody", {});
  for (const row of rows) body.append(line("td", row));
  table.replaceChildren(make("thead", {}, line("th", headings)), body);
}

function roleTitle(role) {
  const objective = shop.objectives.find(({ name }) => name === role);
  return objective ? `Best ${objective.title.toLowerCase()}` : "Compromise";
}

function rowTitle(index) {
  const roles = Object.keys(shop.landmarks).filter((role) => shop.landmarks[role] === index);
  const known = roles.map((role) => roleTitle(role).toLowerCase()).join(", ");
  return `Row ${shop.schedules[index].row}${known && `: ${known}`}`;
}

function showTiles({ entry }) {
  const others = shop.schedules.filter((other) => other !== entry);
  const standing = (measure) => {
    const better = others.filter((other) => measure(other) < measure(entry)).length;
    if (!others.length) return "";
    return better ? `${better} of the ${others.length} others ${better === 1 ? "does" : "do"} better` : "No other does better";
  };
  const tile = (title, figure, ...remarks) => make(
    "div", { className: "tile" },
    make("span", {}, title), make("b", {}, figure), ...remarks.map((remark) => make("small", {}, remark)),
  );
  const tiles = shop.objectives.map(({ name, title, meaning }, index) => {
    const value = entry.values[index];
    const about = name === "makespan" && dateOf(value) ? `Ends ${moment(value)}` : meaning;
    const rank = index < shop.searched ? standing((one) => one.values[index]) : "Not searched for";
    return tile(title, valueText(shop.objectives[index])(value), about, rank);
  });
  const late = `${readable(entry.late)} of ${readable(JOBS.length)}`;
  const lateTile = tile("Late jobs", late, "Jobs that end after their due date", standing((one) => one.late));
  part("tiles").replaceChildren(...tiles, ...(shop.objectives.every(({ isTime }) => isTime) ? [lateTile] : []));
}

function showTradeOffs({ entry }) {
  const change = (own, other, text) => {
    const by = exact(own - other);
    const [className, sign] = by < 0 ? ["gain", "−"] : by > 0 ? ["loss", "+"] : ["same", ""];
    const title = by && other ? `${sign}${Math.abs((100 * by) / other).toFixed(1)}%` : "";
    return make("span", { className, title }, by ? sign + text(Math.abs(by)) : "same");
  };
  const searched = shop.objectives.slice(0, shop.searched);
  const rivals = new Set([...Object.values(shop.landmarks), state.before]);
  const rows = [...rivals].filter((index) => index !== null && index !== state.index).map((index) => {
    const other = shop.schedules[index];
    const landmark = Object.values(shop.landmarks).includes(index);
    return [
      link(rowTitle(index) + (landmark ? "" : ": seen before"), () => choose(index)),
      ...searched.map((one, index) => change(entry.values[index], other.values[index], valueText(one))),
      change(entry.late, other.late, readable),
    ];
  });
  fillTable(part("trade-offs"), ["Against", ...searched.map(({ title }) => title), "Late jobs"], rows);
}

function showLateJobs({ lateness, jobEnds }) {
  const late = JOBS.filter((job) => lateness[job] > 0).sort((a, b) => lateness[b] - lateness[a]);
  const weighted = shop.weights.some((weight) => weight !== 1);
  const reveal = (job) => {
    follow(job);
    part("followed").parentElement.scrollIntoView();
  };
  const rows = late.slice(0, state.lateRows).map((job) => [
    link(shop.jobNames[job], () => reveal(job)), moment(shop.dues[job]), moment(jobEnds[job]),
    make("span", { className: "loss" }, amount(lateness[job])),
    ...(weighted ? [readable(shop.weights[job])] : []),
  ]);
  fillTable(part("late"), ["Job", "Due", "Ends", "Late by", ...(weighted ? ["Weight"] : [])], rows);
  part("late").hidden = !late.length;
  part("late-title").textContent = late.length ? counted(late.length, "late job") : "No job is late";
  part("more").hidden = late.length === rows.length;
  part("more").textContent = `Show more (${readable(late.length - rows.length)} left)`;
}

function showGantt() {
  const { schedule, by, followed } = state;
  const [job] = followed ?? [];
  for (const button of each("[data-by]")) button.setAttribute("aria-pressed", button.dataset.by === by);
  part("followed").textContent = !followed ? ""
    : followed.size === 1 ? `Job ${shop.jobNames[job]} ${verdict(schedule, job)}`
    : `${counted(followed.size, "job")} match`;
  part("how").hidden = Boolean(followed);
  part("due-key").hidden = by !== "job" && followed?.size !== 1;
  gantt.followed = followed;
  gantt.show(schedule, by);
}

// Following the same job again, or none, shows them all.
function follow(job) {
  const again = state.followed?.size === 1 && state.followed.has(job);
  state.followed = job === undefined || again ? null : new Set([job]);
  part("find").value = state.followed ? shop.jobNames[job] : "";
  showGantt();
}

function find(typed) {
  const text = typed.trim().toLowerCase();
  const matching = JOBS.filter((job) => shop.jobNames[job].toLowerCase().includes(text));
  const whole = matching.filter((job) => shop.jobNames[job].toLowerCase() === text);
  state.followed = text ? new Set(whole.length ? whole : matching) : null;
  showGantt();
}

async function choose(index) {
  if (index !== state.index) Object.assign(state, { index, before: state.index });
  const schedule = await unpack(shop.schedules[index]);
  if (index !== state.index) return; // a later click overtook this one
  state.schedule = schedule;
  part("chosen-title").textContent = several ? rowTitle(index) : "The best schedule found";
  part("previous").disabled = index === 0;
  part("next").disabled = index === shop.schedules.length - 1;
  for (const button of part("landmarks").children) {
    button.setAttribute("aria-pressed", shop.landmarks[button.value] === index);
  }
  showTiles(schedule);
  showTradeOffs(schedule);
  showLateJobs(schedule);
  showGantt();
  if (several) await front.show(index);
  document.body.dataset.row = schedule.entry.row;
}

function offerAxes() {
  const searched = indices(shop.searched);
  const pairs = searched.flatMap((across) => searched.slice(across + 1).map((up) => [across, up]));
  const label = (pair) => pair.map((objective) => shop.objectives[objective].title).join(" × ");
  part("axes").append(...pairs.map((pair) => make("option", {}, label(pair))));
  part("axes").hidden = pairs.length < 2;
  part("axes").onchange = ({ target }) => {
    front.axes = pairs[target.selectedIndex];
    front.show(state.index);
  };
}

const several = shop.schedules.length > 1;
const front = new Front(part("front"), choose);
const gantt = new Gantt(part("gantt"), part("tip"), {
  onFollow: follow,
  onZoom: (zoomed) => { part("reset").hidden = !zoomed; },
});

part("size").textContent = shop.size;
part("run").textContent = shop.run;
part("notes").append(...shop.notes.map((note) => make("p", { className: "note" }, note)));
part("front-title").textContent = `${counted(shop.schedules.length, "schedule")} to choose from`;
part("chosen").classList.toggle("wide", !several);
for (const id of ["choose", "against", "steppers"]) part(id).hidden = !several;
for (const [value, index] of Object.entries(shop.landmarks)) {
  part("landmarks").append(make("button", { value, onclick: () => choose(index) }, roleTitle(value)));
}
offerAxes();
part("previous").onclick = () => choose(Math.max(state.index - 1, 0));
part("next").onclick = () => choose(Math.min(state.index + 1, shop.schedules.length - 1));
part("reset").onclick = () => gantt.zoomTo(null);
part("find").oninput = ({ target }) => find(target.value);
part("more").onclick = () => {
  state.lateRows *= 10;
  showLateJobs(state.schedule);
};
for (const button of each("[data-by]")) {
  button.onclick = () => {
    state.by = button.dataset.by;
    showGantt();
  };
}
for (const button of each("[data-table]")) button.onclick = () => download(state.schedule, button.dataset.table);
choose(shop.chosen);
