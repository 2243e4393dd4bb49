// The charts, drawn by Chart.js.
/* global Chart, extent, formatNumber */
/* exported drawForce, drawEnergies, drawProfiles */

// The palette of Okabe and Ito, which colour-blind readers can tell apart.
const [BLUE, ORANGE, GREEN, RED, PURPLE, SKY] =
  ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9"];
const [INK, GREY] = ["#1c2530", "#9aa5b1"];

/**
 * @param {string} label
 * @param {string} colour
 * @param {number[]} xs
 * @param {number[]} ys
 * @param {object} [style]
 * @returns {object} A dataset of Chart.js.
 */
function line(label, colour, xs, ys, style = {}) {
  return {
    label,
    data: xs.map((x, i) => ({x, y: ys[i]})),
    showLine: true,
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: 1.8,
    pointRadius: 0,
    ...style,
  };
}

/**
 * @param {number} x
 * @param {number} y
 * @returns {object} A dot, for the step that the slider shows.
 */
function marker(x, y) {
  return line("", RED, [x], [y], {pointRadius: 5, order: -1, clip: false});
}

/**
 * @param {string} title
 * @param {object} [range]
 * @returns {object}
 */
function axis(title, range = {}) {
  return {
    title: {display: true, text: title},
    ticks: {callback: formatNumber, maxRotation: 0, maxTicksLimit: 8, includeBounds: false},
    grid: {color: "#e9edf1"},
    ...range,
  };
}

/**
 * Draws a chart, or redraws it with the lines that the reader hid still hidden.
 * @param {string} id The canvas.
 * @param {object[]} datasets
 * @param {object} x
 * @param {object} y
 */
function plot(id, datasets, x, y) {
  const earlier = Chart.getChart(id);
  datasets.forEach((dataset, i) => {
    const hidden = i < (earlier?.data.datasets.length ?? 0) && !earlier.isDatasetVisible(i);
    Object.assign(dataset, {hidden});
  });
  earlier?.destroy();
  /** @param {{text: string}} item */
  const isNamed = (item) => item.text !== "";
  /** @param {{dataset: {label: string}, parsed: {x: number, y: number}}} item */
  const describe = ({dataset, parsed}) =>
    `${dataset.label} ${formatNumber(parsed.y)} at ${formatNumber(parsed.x)}`;
  new Chart(id, {
    type: "scatter",
    data: {datasets},
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: {mode: "nearest", intersect: false},
      scales: {x, y},
      plugins: {
        legend: {labels: {boxWidth: 16, boxHeight: 2, filter: isNamed}},
        tooltip: {callbacks: {label: describe}},
      },
    },
  });
}

/**
 * A support does not move, so its force is drawn against time.
 * @param {Results} results
 * @param {Curve} curve
 * @param {number} row
 */
function drawForce(results, curve, row) {
  /** @param {number[][]} lists */
  const reach = (lists) => Math.max(...extent(lists).map(Math.abs));
  const furthest = reach(results.curves.map(({displacement}) => displacement));
  const moves = reach([curve.displacement]) > 1e-9 * furthest;
  const xs = moves ? curve.displacement : results.history.time;
  plot("force", [line(curve.forceName, BLUE, xs, curve.force), marker(xs[row], curve.force[row])],
    axis(moves ? curve.displacementName : "time"), axis(curve.forceName));
}

/**
 * @param {Results} results
 * @param {number} row
 */
function drawEnergies({history}, row) {
  const time = history.time;
  /** @param {string[]} names */
  const sum = (...names) =>
    time.map((_, i) => names.reduce((total, name) => total + history[`energy.${name}`][i], 0));
  const total = sum("total");
  /** @type {[string, string, number[]][]} */
  const parts = [
    ["bulk", BLUE, sum("bulk")],
    ["adhesive", SKY, sum("adhesive_normal", "adhesive_tangential", "hardening", "gradient")],
    ["damage", ORANGE, sum("dissipated_damage")],
    ["slip", GREEN, sum("dissipated_slip")],
    ["friction", PURPLE, sum("dissipated_friction")],
  ];
  const band = {borderWidth: 1, borderDash: [4, 3], backgroundColor: "#9aa5b130", order: 1};
  plot("energy", [
    line("total", INK, time, total),
    line("lower and upper estimates", GREY, time, sum("lower_estimate"), band),
    line("", GREY, time, sum("upper_estimate"), {...band, fill: "-1"}),
    ...parts.filter(([, , values]) => values.some((value) => value !== 0))
      .map(([label, colour, values]) => line(label, colour, time, values)),
    marker(time[row], total[row]),
  ], axis("time", {bounds: "data"}), axis("energy"));
}

/**
 * Each axis spans all frames, so that moving the slider moves only the lines.
 * @param {Results} results
 * @param {number} index The interface.
 * @param {Frame} frame
 */
function drawProfiles(results, index, frame) {
  const distance = results.interfaces[index].distance;
  const fields = frame.interfaces[index];
  /**
   * @param {string} id
   * @param {string} title
   * @param {[string, string][]} lines The name and the colour of each field.
   * @param {object} [range]
   */
  const draw = (id, title, lines, range) => {
    const [suggestedMin, suggestedMax] =
      extent(results.frames.flatMap((each) => lines.map(([name]) => each.interfaces[index][name])));
    plot(id,
      lines.map(([name, colour]) =>
        line(name.replace("_", " "), colour, distance, fields[name], {clip: false})),
      axis("distance along the interface", {min: 0, bounds: "data"}),
      axis(title, range ?? {suggestedMin, suggestedMax}));
  };
  draw("tractions", "traction", [["normal_traction", BLUE], ["shear_traction", ORANGE]]);
  /** @type {[string, string][]} */
  const jumps = [["opening", BLUE], ["sliding", ORANGE], ["plastic_slip", GREEN]];
  const slips = results.frames.some((each) => each.interfaces[index].plastic_slip.some(Boolean));
  draw("jumps", "length", jumps.slice(0, slips ? 3 : 2));
  draw("damage", "damage", [["damage", RED]], {min: 0, max: 1});
}
