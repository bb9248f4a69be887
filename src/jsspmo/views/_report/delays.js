// Why an order is late: the parts of its time that _delays.py worked out.

// For each late job its main cause, or -1, and its parts as [cause, time].
async function unpackDelays([mains, counts, causes, lengths], late, time) {
  const [main, count] = await Promise.all([mains, counts].map((packed) => inflated(packed, late.length)));
  const total = count.reduce((a, b) => a + b, 0);
  const [cause, length] = await Promise.all([causes, lengths].map((packed) => inflated(packed, total)));
  let next = 0;
  return new Map(late.map((job, at) => [
    job, { main: main[at] - 1, parts: indices(count[at]).map(() => [cause[next], time(length[next++])]) },
  ]));
}

function causeName(cause) {
  const [kind, name] = shop.causes[cause];
  if (kind === "part") return `its part ${name}`;
  return kind === "machine" && (ORIGIN === null || /^\d+$/.test(name)) ? `machine ${name}` : name || kind;
}

function mainCauseText({ delays }, job) {
  const { main, parts } = delays.get(job);
  if (main >= 0) {
    const name = causeName(main);
    return `${name === shop.causes[main][1] ? name : capital(name)}, ${span(parts.find(([cause]) => cause === main)[1])}`;
  }
  if (shop.dues[job] <= shop.releases[job]) return "Nothing: it was due by its release";
  if (shop.dues[job] <= (shop.now ?? -Infinity)) return "Nothing: it was overdue already";
  return "Nothing: its own steps take too long";
}

// A bar and its words: work, closed hours and lags, and then the waits from the longest.
function timeDivided({ delays, jobEnds }, job) {
  const { parts } = delays.get(job);
  const isWait = ([cause]) => cause >= shop.firstWait;
  const named = [...parts.filter((one) => !isWait(one)), ...parts.filter(isWait).sort((a, b) => b[1] - a[1])]
    .map((one) => [causeName(one[0]), one[1], isWait(one) ? "wait" : shop.causes[one[0]][0].replace(" ", "-")]);
  const whole = jobEnds[job] - shop.releases[job];
  const others = exact(parts.reduce((left, [, length]) => left - length, whole));
  if (others > 0) named.push(["other waits", others, "wait"]);
  const words = named.map(([name, length]) => `${name}: ${span(length)}`);
  const bar = named.map(([, length, className], at) => {
    const share = make("span", { className, title: words[at] });
    share.style.flexGrow = length / whole;
    return share;
  });
  const listed = words.flatMap((text, at) => [make("small", {}, at + 1 < words.length ? `${text} ·` : text), " "]);
  return make("div", { className: "divided" }, make("div", {}, ...bar), ...listed);
}
