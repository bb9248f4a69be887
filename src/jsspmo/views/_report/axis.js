// Round places on a time axis, each as [time, label, second line].

const MINUTES = [1, 2, 5, 10, 15, 30];
const DATE_STEPS = [
  ...MINUTES,
  ...MINUTES.map((count) => count * 60),
  ...[1, 2, 3, 6, 12].map((count) => count * 3600),
  ...[1, 2, 7, 14, 28, 91, 364].map((count) => count * 86400),
];
const A_MONDAY = 4 * 86400;

function multiples(step, from, to) {
  const first = Math.ceil(from / step - 1e-9);
  return indices(Math.max(0, Math.floor(to / step) - first + 1)).map((index) => (first + index) * step);
}

function timeTicks(from, to, most) {
  const least = (to - from) / most;
  const dateStep = dateOf(from) && dateOf(to) && DATE_STEPS.find((step) => step >= least * UNIT_SECONDS);
  if (!dateStep) {
    const power = 10 ** Math.floor(Math.log10(least));
    const step = [1, 2, 5, 10].find((factor) => factor * power >= least) * power;
    return multiples(step, from, to).map((time) => [time, amount(time), ""]);
  }
  const zero = ORIGIN - A_MONDAY;
  let before = "";
  return multiples(dateStep, zero + from * UNIT_SECONDS, zero + to * UNIT_SECONDS).map((seconds) => {
    const time = (seconds - zero) / UNIT_SECONDS;
    const date = dateOf(time);
    const day = dayText(date).slice(0, -5);
    const [label, below] = dateStep < 86400 ? [hourText(date), day] : [day, `${date.getUTCFullYear()}`];
    const fresh = below !== before;
    before = below;
    return [time, label, fresh ? below : ""];
  });
}
