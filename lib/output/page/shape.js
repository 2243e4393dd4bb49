// The deformed bodies, drawn to scale.
/* global extent, formatNumber, roundDown, pixelRatio */
/* global BAND_COLOURS, stressOf, bodyAreas, traceBands */
/* exported DAMAGE_COLOURS, suggestMagnification, drawShape */

/**
 * @typedef {object} View
 * @property {number} magnification
 * @property {string} component
 * @property {number} body The one whose stress is shown, or -1 for all.
 * @property {number[]} scale The stresses at its ends.
 * @property {number} zoom 1 shows the whole model.
 * @property {number[]} shift In pixels.
 */

// From intact to broken. None of them is a colour of stress.
const DAMAGE_COLOURS = ["#14181f", "#ffe3d4", "#ffb091", "#f9704b", "#e01b0e"];
// In pixels, so that colour shows on both sides of the line of an adhesive.
const RIBBON_WIDTH = 9;

/**
 * @param {Results} results
 * @returns {number} A factor that makes the largest displacement a tenth of the model at most,
 *   or 1 where the true shape was solved for.
 */
function suggestMagnification({picture, frames, rotations}) {
  const size = Math.max(...[picture.x, picture.y].map((list) => {
    const [low, high] = extent([list]);
    return high - low;
  }));
  const moves = frames.flatMap((frame) => [frame.picture.ux, frame.picture.uy]);
  const largest = Math.max(...extent(moves).map(Math.abs));
  // Where there are many bodies, each must keep its shape.
  const share = picture.lines.length > 8000 ? 50 : 10;
  return largest > 0 && rotations !== "large" ? Math.max(1, roundDown(size / share / largest)) : 1;
}

/**
 * @param {Results} results
 * @param {Frame} frame
 * @param {number} magnification
 * @returns {number[][]} The x and the y of all points.
 */
function deform({picture}, frame, magnification) {
  return ["x", "y"].map((name) =>
    picture[name].map((value, i) => value + magnification * frame.picture[`u${name}`][i]));
}

/**
 * Sizes the canvas so that every frame fits in it.
 * @param {HTMLCanvasElement} canvas
 * @param {Results} results
 * @param {View} view
 * @returns {{scale: number, height: number, place: (x: number, y: number) => number[]}}
 */
function fitView(canvas, results, {magnification, zoom, shift}) {
  const [margin, lowest, tallest] = [24, 190, 520];
  const shapes = [[results.picture.x, results.picture.y],
    ...results.frames.map((frame) => deform(results, frame, magnification))];
  const [left, right] = extent(shapes.map(([x]) => x));
  const [bottom, top] = extent(shapes.map(([, y]) => y));
  const width = canvas.clientWidth;
  const whole = Math.min((width - 2 * margin) / (right - left), tallest / (top - bottom));
  const height = Math.ceil(Math.max(whole * (top - bottom), lowest)) + 2 * margin;
  canvas.style.height = `${height}px`;
  canvas.width = width * pixelRatio();
  canvas.height = height * pixelRatio();
  const scale = whole * zoom;
  return {
    scale,
    height,
    place: (x, y) => [width / 2 + shift[0] + scale * (x - (left + right) / 2),
      height / 2 + shift[1] - scale * (y - (bottom + top) / 2)],
  };
}

/**
 * @param {number[]} lines
 * @param {number[][]} points
 * @param {(line: number) => boolean} isTaken
 * @returns {Path2D}
 */
function traceLines(lines, points, isTaken) {
  const path = new Path2D();
  for (let i = 0, end = -1; i < lines.length; i += 2) {
    if (isTaken(i / 2)) {
      if (lines[i] !== end) {
        path.moveTo(points[lines[i]][0], points[lines[i]][1]);
      }
      end = lines[i + 1];
      path.lineTo(points[end][0], points[end][1]);
    }
  }
  return path;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} scale Pixels per unit of length.
 * @param {number} y
 * @param {string} unit
 */
function drawScaleBar(pen, scale, y, unit) {
  const length = roundDown(120 / scale);
  pen.fillStyle = "#ffffffd0";
  pen.fillRect(6, y - 9, length * scale + 90, 19);
  pen.fillStyle = "#55626f";
  pen.fillRect(12, y, length * scale, 2);
  pen.font = "12px system-ui, sans-serif";
  pen.fillText(`${formatNumber(length)} ${unit}`, 18 + length * scale, y + 5);
}

/**
 * Damage is -1 where there is no adhesive.
 * @param {CanvasRenderingContext2D} pen
 * @param {number[]} lines
 * @param {number[][]} points
 * @param {number[]} damage
 * @param {number} width
 */
function drawAdhesive(pen, lines, points, damage, width) {
  const last = DAMAGE_COLOURS.length - 1;
  DAMAGE_COLOURS.forEach((colour, level) => {
    pen.strokeStyle = colour;
    pen.lineWidth = width * (0.5 + level / last / 2);
    pen.stroke(traceLines(lines, points, (i) => Math.round(last * damage[i]) === level));
  });
}

/**
 * @param {Results} results
 * @param {number} scale Pixels per unit of length.
 * @returns {boolean[]} For each body, whether it is a sheet that is too thin to show its colours.
 */
function findThin(results, scale) {
  const {x, y, lines, lineBodies} = results.picture;
  const perimeters = results.bodyNames.map(() => 0);
  lineBodies.forEach((body, i) => {
    const [a, b] = [lines[2 * i], lines[2 * i + 1]];
    perimeters[body] += Math.hypot(x[b] - x[a], y[b] - y[a]);
  });
  return bodyAreas(results).map((area, body) => {
    const thickness = 2 * area / perimeters[body];
    return thickness * scale < RIBBON_WIDTH / 2 && thickness < perimeters[body] / 100;
  });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Fields} picture
 * @param {number[][]} points Each is x and y in pixels, and a value in bands from the lowest.
 * @param {(body: number) => boolean} isTaken
 * @param {string[]} colours Of the bands.
 */
function fillBodies(pen, {triangles, triangleBodies}, points, isTaken, colours) {
  const taken = triangles.filter((_, i) => isTaken(triangleBodies[Math.floor(i / 3)]));
  traceBands(taken, points).forEach((path, band) => {
    pen.fillStyle = colours[band];
    pen.fill(path);
    // The smoothing of edges would leave a pale seam between two bands.
    pen.fill(path);
  });
}

/**
 * As fillBodies(), with a ribbon along each outline. Where two faces overlap, the higher band shows.
 * @param {CanvasRenderingContext2D} pen
 * @param {Fields} picture
 * @param {number[][]} points
 * @param {(body: number) => boolean} isTaken
 * @param {string[]} colours
 */
function drawRibbons(pen, {lines, lineBodies}, points, isTaken, colours) {
  const bands = lineBodies.map((body, i) => (!isTaken(body) ? -1 : Math.max(0, Math.min(
    Math.floor((points[lines[2 * i]][2] + points[lines[2 * i + 1]][2]) / 2), colours.length - 1))));
  pen.strokeStyle = "#fff";
  pen.lineWidth = RIBBON_WIDTH + 2;
  pen.stroke(traceLines(lines, points, (i) => bands[i] >= 0));
  pen.lineWidth = RIBBON_WIDTH;
  colours.forEach((colour, band) => {
    pen.strokeStyle = colour;
    pen.stroke(traceLines(lines, points, (i) => bands[i] === band));
  });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Results} results
 * @param {Frame} frame
 * @param {View} view
 * @returns {boolean} Whether a body is drawn thicker than it is.
 */
function drawShape(canvas, results, frame, view) {
  const {picture} = results;
  const {x, y, lines, lineBodies} = picture;
  const {scale, height, place} = fitView(canvas, results, view);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const thin = findThin(results, scale);
  const weight = lineBodies.filter((body) => !thin[body]).length / view.zoom > 4000 ? 0.6 : 1;
  pen.scale(pixelRatio(), pixelRatio());
  pen.lineJoin = "round";
  pen.strokeStyle = "#c4ccd4";
  pen.stroke(traceLines(lines, x.map((value, i) => place(value, y[i])), () => true));

  const [xs, ys] = deform(results, frame, view.magnification);
  const [low, high] = view.scale;
  const points = stressOf(frame, view.component).map((value, i) =>
    [...place(xs[i], ys[i]), high > low ? BAND_COLOURS.length * (value - low) / (high - low) : 0]);
  /** @param {number} body */
  const isShown = (body) => view.body < 0 || body === view.body;
  const greys = BAND_COLOURS.map(() => "#dbe1e7");
  fillBodies(pen, picture, points, (body) => !isShown(body), greys);
  fillBodies(pen, picture, points, isShown, BAND_COLOURS);
  pen.strokeStyle = "#1c2530";
  pen.lineWidth = 0.8 * weight;
  pen.stroke(traceLines(lines, points, (i) => frame.picture.damage[i] < -0.5));
  drawRibbons(pen, picture, points, (body) => thin[body] && isShown(body), BAND_COLOURS);
  drawAdhesive(pen, lines, points, frame.picture.damage, 2.6 * weight);
  drawScaleBar(pen, scale, height - 10, results.units.length);
  return thin.some((isThin, body) => isThin && isShown(body));
}
