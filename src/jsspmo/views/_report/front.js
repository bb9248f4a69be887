// The front, drawn by Plotly. Plotly reads its text as HTML, so no user's name is ever given to it.

class Front {
  constructor(element, onChoose) {
    Object.assign(this, { element, onChoose, axes: [0, 1], listening: false });
  }

  async show(chosen) {
    const [across, up] = this.axes;
    const third = indices(shop.searched).find((objective) => !this.axes.includes(objective));
    const values = (objective) => shop.schedules.map((entry) => entry.values[objective] / shop.objectives[objective].axis[1]);
    const title = (objective) => ({ text: shop.objectives[objective].axis[0], font: { size: 13 } });
    const axis = (objective) => ({
      title: title(objective), gridcolor: colour("grid"), zeroline: false, automargin: true,
      tickformat: ",~f", nticks: 7,
    });
    const size = shop.schedules.length > 60 ? 8 : 13;
    const shading = third === undefined ? { color: colour("accent") } : {
      color: values(third),
      colorscale: [[0, "#440154"], [0.27, "#3b528b"], [0.54, "#21918c"], [0.8, "#5ec962"], [1, "#cde11d"]],
      colorbar: {
        title: { ...title(third), side: "right" }, thickness: 10, outlinewidth: 0, tickformat: ",~f",
      },
    };
    const points = {
      x: values(across), y: values(up), mode: "markers", hoverinfo: "text",
      hovertext: shop.schedules.map(Front.summary),
      marker: { size, line: { color: "white", width: 0.8 }, ...shading },
    };
    const ring = {
      x: [points.x[chosen]], y: [points.y[chosen]], mode: "markers", hoverinfo: "skip",
      marker: { size: size + 10, symbol: "circle-open", color: colour("ink"), line: { width: 2.5 } },
      cliponaxis: false,
    };
    const rungs = `${this.axes}` === `${shop.ladder?.axes}` ? shop.ladder.rungs.map(([index]) => index) : [];
    const ladder = {
      x: rungs.map((index) => points.x[index]), y: rungs.map((index) => points.y[index]),
      mode: "lines", hoverinfo: "skip", line: { shape: "hv", width: 1, color: colour("muted") },
    };
    const layout = {
      xaxis: axis(across), yaxis: axis(up), showlegend: false, hovermode: "closest",
      margin: { l: 10, r: 10, t: 24, b: 10 },
      font: { family: getComputedStyle(document.body).fontFamily, color: colour("ink") },
      hoverlabel: { bgcolor: colour("ink"), bordercolor: colour("ink"), font: { color: "white" }, align: "left" },
      uirevision: this.axes.join(), // keeps the zoom while the choice changes
    };
    const config = { responsive: true, displaylogo: false, modeBarButtons: [["autoScale2d"]] };
    await Plotly.react(this.element, [points, ring, ladder], layout, config);
    if (!this.listening) this.element.on("plotly_click", (event) => this.onChoose(event.points[0].pointIndex));
    this.listening = true;
  }

  static summary(entry) {
    const lines = shop.objectives.map((one, index) => figureOf(one, entry.values[index]).join(": "));
    return [`<b>Row ${entry.row}</b>`, ...lines, `Late ${NOUN}s: ${readable(entry.late)}`].join("<br>");
  }
}
