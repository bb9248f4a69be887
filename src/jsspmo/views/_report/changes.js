// What a schedule changes beside an earlier plan, as tables: the steps that moved, and who gains and loses.

const CHANGE_ROWS = 15;
const [WAS, IS] = shop.compared ? ["in A", "in B"] : ["before", "now"];

// Only the first rows are made, until more are asked for.
function fillLongTable(id, headings, items, cellsOf, most = CHANGE_ROWS) {
  fillTable(part(id), headings, items.slice(0, most).map(cellsOf));
  part(id).hidden = !items.length;
  Object.assign(part(`more-${id}`), {
    hidden: items.length <= most,
    textContent: `Show more (${readable(items.length - most)} left)`,
    onclick: () => fillLongTable(id, headings, items, cellsOf, 10 * most),
  });
}

function showChanges(schedule, most) {
  if (!EARLIER) return;
  showMoves(schedule, most);
  showGains(schedule, most);
}

// Every change, or the whole list of one machine, with the steps that have left it.
function showMoves(schedule, most) {
  const { machines, starts, moved, entry } = schedule;
  const machine = part("machine").selectedIndex - 1;
  const hasLeft = (one) => machine >= 0 && machines[one] !== machine;
  const isListed = (one) => (machine < 0 ? markOf(schedule, one)
    : hasLeft(one) ? moved[one] && EARLIER.machines[one] === machine : !hasStarted(schedule, one));
  const timeOn = (one) => (hasLeft(one) ? EARLIER.starts[one] : starts[one]);
  const steps = OPERATIONS.filter(isListed).sort((a, b) => (machine < 0 && machines[a] - machines[b]) || timeOn(a) - timeOn(b));
  const change = (one) => {
    const [mark, was] = [markOf(schedule, one) ?? "", EARLIER.machines[one]];
    const text = hasLeft(one) ? `moved to ${shop.machineNames[machines[one]]}`
      : moved[one] && was !== machines[one] ? `moved from ${EARLIER.machineNames[was]}` : mark;
    return make("span", { className: mark }, text);
  };
  const headings = ["Machine", capital(NOUN), "Step", "Change", `Start ${IS}`, `Start ${WAS}`];
  fillLongTable("moves", headings, steps, (one) => [
    shop.machineNames[machines[one]], jobLink(JOB_OF[one]), shop.steps[one], change(one),
    moment(starts[one]), EARLIER.starts[one] === null ? "" : moment(EARLIER.starts[one]),
  ], most ?? (machine < 0 ? CHANGE_ROWS : 4 * CHANGE_ROWS));
  part("moves-hint").textContent = `${entry.movesInWords}.`;
}

function showGains({ jobEnds, lateness, changedJobs, entry }, most) {
  const shiftOf = (job) => exact(jobEnds[job] - EARLIER.jobEnds[job]);
  const greatest = changedJobs.reduce((found, job) => Math.max(found, Math.abs(shiftOf(job))), 0) || 1;
  const late = (by) => (by > 0 ? span(by) : "on time");
  const added = JOBS.filter((job) => EARLIER.jobEnds[job] === null);
  const headings = [capital(NOUN), `Ends ${WAS}`, `Ends ${IS}`, "Change", "", `Late ${WAS}`, `Late ${IS}`];
  fillLongTable("gains", headings, [...changedJobs, ...added], (job) => {
    const [wasLate, isLate] = [exact(EARLIER.jobEnds[job] - (EARLIER.dues[job] ?? Infinity)), lateness[job]].map((by) => Math.max(by, 0));
    if (EARLIER.jobEnds[job] === null) return [jobLink(job), "", moment(jobEnds[job]), make("span", { className: "new" }, "new"), "", "", late(isLate)];
    const [shift, className] = [shiftOf(job), isLate < wasLate ? "gain" : isLate > wasLate ? "loss" : "same"];
    const bar = make("span", { className });
    bar.style.width = `${(50 * Math.abs(shift)) / greatest}%`;
    bar.style[shift < 0 ? "right" : "left"] = "50%";
    return [
      jobLink(job), moment(EARLIER.jobEnds[job]), moment(jobEnds[job]),
      make("span", { className }, shift ? `${shift < 0 ? "−" : "+"}${span(Math.abs(shift))}` : "same"),
      make("div", { className: "shift" }, bar), late(wasLate), make("span", { className }, late(isLate)),
    ];
  }, most);
  part("gains-hint").textContent = `${entry.gainsInWords}.`;
}

function setUpChanges() {
  for (const element of each(".of-earlier")) element.hidden = !EARLIER;
  for (const element of each(".of-compared")) element.hidden = !shop.compared;
  part("freeze-key").hidden = !EARLIER?.frozenUntil;
  if (!EARLIER) return;
  if (EARLIER.frozenUntil) part("freeze-key").append(`Freeze until ${moment(EARLIER.frozenUntil)}, unless it lapsed`);
  part("machine").append(...["All changes", ...shop.machineNames].map((name) => make("option", {}, name)));
  part("machine").onchange = () => showMoves(state.schedule);
  part("both").textContent = `With ${EARLIER_NAME}`;
  part("both-key").textContent = `The upper bars of each row are ${EARLIER_NAME}.`;
  part("both").onclick = () => {
    gantt.earlier.isWhole = !gantt.earlier.isWhole;
    showGantt();
  };
  if (!shop.compared) return;
  const { titles, figures, lines } = shop.compared;
  part("chosen").hidden = true;
  part("plans").append(...titles.map((title, at) => make("p", {}, make("b", {}, `${"AB"[at]}: `), title)));
  fillTable(part("figures"), ["", "A", "B", "Change"], figures.map(([title, was, is, change], row) => {
    const className = !row || change === "same" ? "same" : change.startsWith("-") ? "gain" : "loss";
    return [title, was, is, make("span", { className }, change.replace("-", "−"))];
  }));
  part("lone").append(...lines.map((line) => make("p", {}, line)));
}
