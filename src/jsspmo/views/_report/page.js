// The page: which schedule is chosen, and everything that shows it. Text goes in only as text.

const LATE_ROWS = 25, LATE_ROWS_ON_PAPER = 500;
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

const roleTitle = (role) => capital(shop.roles[role]);

function jobLink(job) {
  return link(shop.jobNames[job], () => {
    follow(job);
    part("followed").parentElement.scrollIntoView();
  });
}

// The schedule before or after the chosen one. Those of a replan are the best for their moves.
function neighbour(way) {
  const stops = shop.ladder?.rungs.map(([index]) => index).sort((a, b) => a - b) ?? indices(shop.schedules.length);
  return way < 0 ? stops.findLast((index) => index < state.index) : stops.find((index) => index > state.index);
}

function rowTitle(index) {
  const roles = Object.keys(shop.landmarks).filter((role) => shop.landmarks[role] === index);
  const known = roles.map((role) => roleTitle(role).toLowerCase()).join(", ");
  return `Row ${shop.schedules[index].row}${known && `: ${known}`}`;
}

function showTiles({ entry, lateness }) {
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
  const tiles = shop.objectives.map((objective, index) => {
    const value = entry.values[index];
    const [title, figure] = figureOf(objective, value);
    const about = title === objective.title ? objective.meaning : `${objective.title} ${span(value)}`;
    const [, won] = shop.ladder?.rungs.find(([at]) => shop.schedules[at] === entry) ?? [];
    if (won && index === shop.ladder.axes[1]) return tile(title, figure, about, `Its moves win ${won}% of what can be won`);
    const rank = index < shop.searched ? standing((one) => one.values[index]) : "Not searched for";
    return tile(title, figure, about, rank);
  });
  const late = `${readable(entry.late)} of ${readable(JOBS.length)}`;
  const most = entry.late > 1 ? ` in all, ${span(lateness.reduce((a, b) => Math.max(a, b)))} at most` : "";
  const by = entry.late ? `By ${span(entry.lateBy)}${most}` : "All are on time";
  const lateTile = tile(`Late ${NOUN}s`, late, by, standing((one) => one.late));
  const onTime = shop.landmarks["none late"] ?? shop.schedules.findIndex((one) => !one.late);
  part("on-time").hidden = !entry.late || onTime < 0;
  part("on-time").replaceChildren(
    `One schedule has no late ${NOUN}: `, link(`show row ${shop.schedules[onTime]?.row}`, () => choose(onTime)),
  );
  part("tiles").replaceChildren(...tiles, ...(shop.objectives.every(({ name }) => name !== "late_jobs") ? [lateTile] : []));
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
  fillTable(part("trade-offs"), ["Against", ...searched.map(({ title }) => title), `Late ${NOUN}s`], rows);
}

function showLateJobs(schedule) {
  const { lateness, jobEnds } = schedule;
  const own = schedule.own.filter(([, cells]) => OPERATIONS.every((one) => cells[one] === cells[shop.first[JOB_OF[one]]])).slice(0, 3);
  const late = JOBS.filter((job) => lateness[job] > 0).sort((a, b) => lateness[b] - lateness[a]);
  const weighted = shop.weights.some((weight) => weight !== 1);
  const rows = late.slice(0, state.lateRows).map((job) => [
    jobLink(job), make("span", { className: "loss" }, span(lateness[job])),
    mainCauseText(schedule, job), timeDivided(schedule, job), moment(shop.dues[job]), moment(jobEnds[job]),
    ...own.map(([, cells]) => `${cells[shop.first[job]]}`),
    ...(weighted ? [readable(shop.weights[job])] : []),
  ]);
  const headings = [capital(NOUN), "Late by", "Held up by", "From its release to its end", "Due", "Ends", ...own.map(([title]) => capital(title))];
  fillTable(part("late"), [...headings, ...(weighted ? ["Weight"] : [])], rows);
  for (const id of ["late", "late-hint"]) part(id).hidden = !late.length;
  part("late-title").textContent = (late.length ? counted(late.length, `late ${NOUN}`) : `No ${NOUN} is late`) + OF_PLAN;
  part("more").hidden = late.length === rows.length;
  part("more").textContent = `Show more (${readable(late.length - rows.length)} left)`;
}

function showGantt() {
  const { schedule, by, followed } = state;
  const [job] = followed ?? [];
  for (const button of each("[data-by]")) button.setAttribute("aria-pressed", button.dataset.by === by);
  part("followed").textContent = !followed ? ""
    : followed.size === 1 ? `${capital(NOUN)} ${shop.jobNames[job]} ${verdict(schedule, job)}`
    : `${counted(followed.size, NOUN)} match`;
  part("how").hidden = Boolean(followed);
  part("due-key").hidden = by !== "job" && followed?.size !== 1;
  const hasSetupParts = schedule.runStarts.some((time, one) => time > schedule.starts[one]);
  part("setup-key").hidden = !hasSetupParts && (!shop.listsSetups || by === "job");
  part("deadline-key").hidden = !FLOOR?.deadlines || part("due-key").hidden;
  part("load-key").hidden = !schedule.loadOf.size || by === "job";
  part("use-key").hidden = !RESOURCES.length || by === "job";
  part("both").setAttribute("aria-pressed", gantt.earlier.isWhole);
  part("both-key").hidden = !gantt.earlier.isWhole;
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
  part("chosen-title").textContent = several ? rowTitle(index) : shop.givenUp.length ? "The nearest plan" : "The best schedule found";
  part("previous").disabled = neighbour(-1) === undefined;
  part("next").disabled = neighbour(1) === undefined;
  for (const button of part("landmarks").children) {
    button.setAttribute("aria-pressed", shop.landmarks[button.value] === index);
  }
  showTiles(schedule);
  showTradeOffs(schedule);
  showLateJobs(schedule);
  showChanges(schedule);
  showLoad(schedule);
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
  if (shop.ladder) {
    const at = pairs.findIndex((pair) => pair.every((objective) => shop.ladder.axes.includes(objective)));
    [part("axes").selectedIndex, front.axes, pairs[at]] = [at, shop.ladder.axes, shop.ladder.axes];
  } else if (ORIGIN !== null && pairs.length > 1) {
    // Shifts bunch a plant's makespans on a few days, so the chart opens on a pair that spreads out.
    const cells = (pair) => {
      const places = pair.map((objective) => {
        const values = shop.schedules.map((entry) => entry.values[objective]);
        const [least, most] = [Math.min(...values), Math.max(...values)];
        return values.map((value) => Math.round((20 * (value - least)) / (most - least || 1)));
      });
      return new Set(places[0]).size * new Set(places[1]).size;
    };
    const counts = pairs.map(cells);
    part("axes").selectedIndex = counts.indexOf(Math.max(...counts));
    front.axes = pairs[part("axes").selectedIndex];
  }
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
part("notes").append(...shop.notes.map((note) => make("p", {}, note)));
part("notes").firstChild.append(`${counted(shop.notes.length, "remark")} on what this plan is based on`);
part("given-up").append(...shop.givenUp.map((line) => make("p", {}, line)));
part("given-up").hidden = !shop.givenUp.length;
part("load-legend").textContent = shop.loadLegend;
part("pin-key").hidden = !PINNED.size;
part("notes").hidden = !shop.notes.length;
for (const id of ["closed-key", "pause-key"]) part(id).hidden = !shop.closed.length;
part("closed-key").append(shop.closedTitle);
part("started-key").hidden = shop.now === null && !RUNNING.size;
part("now-key").hidden = shop.now === null;
if (shop.now !== null) part("now-key").append(`: ${moment(shop.now)}`);
part("front-title").textContent = `${counted(shop.schedules.length, "schedule")} to choose from`;
part("chosen").classList.toggle("wide", !several);
for (const id of ["choose", "against", "steppers"]) part(id).hidden = !several;
for (const [value, index] of Object.entries(shop.landmarks)) {
  part("landmarks").append(make("button", { value, onclick: () => choose(index) }, roleTitle(value)));
}
offerAxes();
setUpChanges();
part("previous").onclick = () => choose(neighbour(-1) ?? state.index);
part("next").onclick = () => choose(neighbour(1) ?? state.index);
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
for (const button of each("[data-step]")) button.onclick = () => gantt.step(...button.dataset.step.split(",").map(Number));
addEventListener("beforeprint", () => {
  part("notes").open = true;
  part("pages").replaceChildren(...gantt.pages());
  state.lateRows = Math.max(state.lateRows, LATE_ROWS_ON_PAPER);
  showLateJobs(state.schedule);
  showChanges(state.schedule, LATE_ROWS_ON_PAPER);
});
for (const button of each("[data-table]")) button.onclick = () => download(state.schedule, button.dataset.table);
choose(shop.chosen).then(() => {
  // A phone has room for a few days.
  const days = ORIGIN === null ? 0 : (placeOf(gantt.horizon) * UNIT_SECONDS) / 86400;
  if (innerWidth < 600 && days > 3) gantt.step(days / 1.5, 0);
});
