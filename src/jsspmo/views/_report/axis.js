// The time axis: where a time lies on it, and its round places, each as [time, label, second line].

const MINUTES = [1, 2, 5, 10, 15, 30];
const DATE_STEPS = [
  ...MINUTES,
  ...MINUTES.map((count) => count * 60),
  ...[1, 2, 3, 6, 12].map((count) => count * 3600),
  ...[1, 2, 7, 14, 28, 91, 364].map((count) => count * 86400),
];
const A_MONDAY = 4 * 86400;

// The number of `sorted` for which `isBefore` holds.
function countBefore(sorted, isBefore) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(sorted[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

function along(from, to, value) {
  const at = countBefore(from, (knot) => knot <= value) - 1;
  if (at < 0) return value;
  const slope = at + 1 < from.length ? (to[at + 1] - to[at]) / (from[at + 1] - from[at]) : 1;
  return to[at] + (value - from[at]) * slope;
}

// The hours when every machine is closed are drawn narrow.
const placeOf = (time) => along(shop.knots[0], shop.knots[1], time);
const timeOf = (place) => along(shop.knots[1], shop.knots[0], place);

function multiples(step, from, to) {
  const first = Math.ceil(from / step - 1e-9);
  return indices(Math.max(0, Math.floor(to / step) - first + 1)).map((index) => (first + index) * step);
}

function timeTicks(from, to, most) {
  const gap = (placeOf(to) - placeOf(from)) / most;
  const day = 86400 / UNIT_SECONDS;
  const least = shop.closedForAll.length && dateOf(from) ? Math.max(gap, to - from > 4 * day ? day : 0) : (to - from) / most;
  const dateStep = dateOf(from) && dateOf(to) && DATE_STEPS.find((step) => step >= least * UNIT_SECONDS);
  if (!dateStep) {
    const power = 10 ** Math.floor(Math.log10(least));
    const step = [1, 2, 5, 10].find((factor) => factor * power >= least) * power;
    return multiples(step, from, to).map((time) => [time, amount(time), ""]);
  }
  const zero = ORIGIN - A_MONDAY;
  // From the right, so that Monday is named and not Saturday.
  const times = [];
  for (const seconds of multiples(dateStep, zero + from * UNIT_SECONDS, zero + to * UNIT_SECONDS).reverse()) {
    const time = (seconds - zero) / UNIT_SECONDS;
    if (!times.length || placeOf(times[0]) - placeOf(time) > 0.8 * gap) times.unshift(time);
  }
  let before = "";
  return times.map((time) => {
    const date = dateOf(time);
    const day = dayText(date).slice(0, -5);
    const [label, below] = dateStep < 86400 ? [hourText(date), day] : [day, `${date.getUTCFullYear()}`];
    const fresh = below !== before;
    before = below;
    return [time, label, fresh ? below : ""];
  });
}
