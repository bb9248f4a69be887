// The load by day of each machine, crew and tool, as a table of shades.

const CLOSED_LOAD = 101;

function shade(load) {
  const { loads } = shop.colours;
  const place = Math.min(load / 100, 0.999) * (loads.length - 1);
  const [low, high] = [0, 1].map((step) => loads[Math.floor(place) + step]);
  const part = (at) => Math.round([low, high].map((hex) => parseInt(hex.slice(at, at + 2), 16))
    .reduce((a, b) => a + (b - a) * (place % 1)));
  return `rgb(${[1, 3, 5].map(part)})`;
}

function showLoad({ entry, loads, jobEnds }) {
  const { noun, titles, edges } = shop.periods;
  const end = jobEnds.reduce((a, b) => Math.max(a, b));
  const columns = indices(titles.length).filter((column) => !column || edges[column] < end);
  const busiest = entry.loaded.indexOf(entry.busiest);
  const percent = (row) => `${Math.round(entry.overall[row] / 10)}%`;
  const every = Math.ceil(columns.length / 32);
  const head = make(
    "tr", {}, make("th", {}), make("th", {}, "Whole plan"),
    ...columns.filter((column) => column % every === 0).map(
      (column) => make("th", { colSpan: Math.min(every, columns.length - column) }, titles[column].join("\n")),
    ),
  );
  const rows = entry.loaded.map((machine, row) => {
    const cells = columns.map((column) => {
      const load = loads[row * titles.length + column];
      const isClosed = load === CLOSED_LOAD;
      const title = `${shop.loadNames[machine]}, ${titles[column].join(" ")}: ${isClosed ? "closed" : `${load}%`}`;
      const cell = make("td", { title, className: isClosed ? "closed" : load > 80 ? "full" : "" }, load && !isClosed && every < 3 ? `${load}` : "");
      if (!isClosed) cell.style.background = shade(load);
      return cell;
    });
    const isFirst = row && shop.sections[machine] !== shop.sections[entry.loaded[row - 1]];
    const className = `${row === busiest ? "busiest" : ""} ${isFirst ? "first" : ""}`;
    return make("tr", { className }, make("th", {}, shop.loadNames[machine]), make("td", {}, percent(row)), ...cells);
  });
  part("load").replaceChildren(make("thead", {}, head), make("tbody", {}, ...rows));
  part("load").style.minWidth = `${130 + 38 * Math.ceil(columns.length / every)}px`;
  part("load-title").textContent = `Load by ${noun}${OF_PLAN}`;
  part("bottleneck").textContent = entry.loadRemarks
    + (entry.hasMoreLoads ? ` The ${entry.loaded.length} busiest are shown.` : "");
}
