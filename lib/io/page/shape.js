// The deformed bodies, drawn to scale.
/* global extent, formatNumber */
/* exported damageColour, suggestMagnification, drawShape */

/** @typedef {{x: number[], y: number[], loop: number[]}} Outline */
/** @typedef {(outline: Outline, i: number) => [number, number]} Placer Gives pixels. */

/**
 * @param {number} damage From 0 to 1.
 * @returns {string} Blue, through amber, to red.
 */
function damageColour(damage) {
  const stops = [[0, 114, 178], [240, 190, 60], [204, 40, 30]];
  const lower = damage < 0.5 ? 0 : 1;
  const part = 2 * damage - lower;
  const channels = stops[lower].map((from, i) => from + (stops[lower + 1][i] - from) * part);
  return `rgb(${channels.map(Math.round).join(",")})`;
}

/**
 * @param {number} value Above 0.
 * @returns {number} The nearest 1, 2 or 5 times a power of ten that is not above it.
 */
function roundDown(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return Number((power * ([5, 2].find((step) => step * power <= value) ?? 1)).toPrecision(1));
}

/**
 * @param {Results} results
 * @returns {number} A factor that makes the largest displacement a tenth of the model at most.
 */
function suggestMagnification({bodies, frames}) {
  const size = Math.max(...["x", "y"].map((name) => {
    const [low, high] = extent(bodies.map((body) => body[name]));
    return high - low;
  }));
  const moves = frames.flatMap((frame) => frame.bodies.flatMap(({ux, uy}) => [ux, uy]));
  const largest = Math.max(...extent(moves).map(Math.abs));
  return largest > 0 ? Math.max(1, roundDown(size / 10 / largest)) : 1;
}

/**
 * @param {Results} results
 * @param {Frame} frame
 * @param {number} magnification
 * @returns {Outline[]}
 */
function deform(results, frame, magnification) {
  return results.bodies.map(({x, y, loop}, b) => ({
    x: x.map((value, i) => value + magnification * frame.bodies[b].ux[i]),
    y: y.map((value, i) => value + magnification * frame.bodies[b].uy[i]),
    loop: loop.map(Math.round),
  }));
}

/**
 * Sizes the canvas so that every frame fits in it.
 * @param {HTMLCanvasElement} canvas
 * @param {Outline[]} outlines
 * @returns {{scale: number, height: number, place: Placer}}
 */
function fitView(canvas, outlines) {
  const [margin, footer, tallest] = [12, 22, 420];
  const [left, right] = extent(outlines.map(({x}) => x));
  const [bottom, top] = extent(outlines.map(({y}) => y));
  const width = canvas.clientWidth;
  const scale = Math.min((width - 2 * margin) / (right - left), tallest / (top - bottom));
  const height = Math.ceil(scale * (top - bottom)) + 2 * margin + footer;
  canvas.style.height = `${height}px`;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  return {
    scale,
    height,
    place: ({x, y}, i) =>
      [width / 2 + scale * (x[i] - (left + right) / 2), margin + scale * (top - y[i])],
  };
}

/**
 * @param {Outline} outline
 * @param {Placer} place
 * @returns {Path2D}
 */
function trace(outline, place) {
  const path = new Path2D();
  outline.loop.forEach((loop, i) => {
    path[loop === outline.loop[i - 1] ? "lineTo" : "moveTo"](...place(outline, i));
  });
  return path;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} scale Pixels per unit of length.
 * @param {number} y
 */
function drawScaleBar(pen, scale, y) {
  const length = roundDown(120 / scale);
  pen.fillStyle = "#55626f";
  pen.fillRect(12, y, length * scale, 2);
  pen.font = "12px system-ui, sans-serif";
  pen.fillText(formatNumber(length), 18 + length * scale, y + 5);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Results} results
 * @param {Frame} frame
 * @param {number} magnification
 */
function drawShape(canvas, results, frame, magnification) {
  const rest = deform(results, frame, 0);
  const everyFrame = results.frames.flatMap((each) => deform(results, each, magnification));
  const {scale, height, place} = fitView(canvas, [...rest, ...everyFrame]);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineJoin = "round";
  pen.strokeStyle = "#b4bdc7";
  pen.setLineDash([4, 3]);
  rest.forEach((outline) => pen.stroke(trace(outline, place)));
  pen.setLineDash([]);

  const outlines = deform(results, frame, magnification);
  pen.strokeStyle = "#39444f";
  outlines.forEach((outline, b) => {
    const path = trace(outline, place);
    pen.fillStyle = b % 2 === 0 ? "#d5dde5d0" : "#e9e2d0d0";
    pen.fill(path, "evenodd");
    pen.stroke(path);
  });

  // Damage is -1 where there is no adhesive.
  pen.lineWidth = 3;
  pen.lineCap = "round";
  outlines.forEach((outline, b) => {
    const damage = frame.bodies[b].damage;
    for (let i = 1; i < damage.length; i++) {
      if (outline.loop[i - 1] === outline.loop[i] && Math.min(damage[i - 1], damage[i]) > -0.5) {
        pen.strokeStyle = damageColour((damage[i - 1] + damage[i]) / 2);
        pen.beginPath();
        pen.moveTo(...place(outline, i - 1));
        pen.lineTo(...place(outline, i));
        pen.stroke();
      }
    }
  });
  drawScaleBar(pen, scale, height - 10);
}
