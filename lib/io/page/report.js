// Fills the page and follows its controls. The user's words are only ever set as text.
/* global readResults, formatNumber, drawForce, drawEnergies, drawProfiles */
/* global damageColour, suggestMagnification, drawShape */

/**
 * @param {string} id
 * @returns {HTMLInputElement & HTMLSelectElement & HTMLCanvasElement}
 */
function element(id) {
  return /** @type {any} */ (document.getElementById(id));
}

/**
 * @param {string} parent
 * @param {string} tag
 * @param {string} words
 */
function append(parent, tag, words) {
  element(parent).appendChild(document.createElement(tag)).textContent = words;
}

/** @param {Results} results */
function showWords(results) {
  document.title = element("title").textContent = results.title;
  for (const [label, words] of results.findings) {
    append("findings", "dt", label);
    append("findings", "dd", words);
  }
  if (results.stopped !== "") {
    append("notices", "li", `The run stopped early: ${results.stopped}`);
  }
  results.warnings.forEach((warning) => append("notices", "li", `Warning: ${warning}`));
  const settings = results.settings.map((setting) => ` --set ${setting}`).join("");
  element("origin").textContent =
    `Solved by ecbem ${results.version} from ${results.case}${settings}, in that file's units.`;
}

/** @param {Results} results */
function setUpControls(results) {
  results.curves.forEach((curve) => append("curve", "option", curve.forceName));
  results.interfaceNames.forEach((name) => append("interface", "option", name));
  element("profiles").hidden = results.interfaces.length === 0;
  element("frame").max = String(results.frames.length - 1);
  element("frame").value = element("frame").max;
  element("magnification").value = String(suggestMagnification(results));
  const colours = [0, 0.5, 1].map(damageColour).join(",");
  /** @type {HTMLElement} */ (element("legend").firstElementChild).style.background =
    `linear-gradient(to right,${colours})`;
  element("legend").hidden =
    !results.frames[0].bodies.some(({damage}) => damage.some((value) => value > -0.5));
}

/** @param {Results} results */
function draw(results) {
  const frame = results.frames[Number(element("frame").value)];
  const row = results.history.step.indexOf(frame.step);
  const time = formatNumber(results.history.time[row]);
  element("moment").textContent = `step ${frame.step}, time ${time}`;
  if (results.curves.length > 0) {
    drawForce(results, results.curves[element("curve").selectedIndex], row);
  }
  drawEnergies(results, row);
  drawShape(element("shape"), results, frame, Number(element("magnification").value));
  if (results.interfaces.length > 0) {
    drawProfiles(results, element("interface").selectedIndex, frame);
  }
}

function main() {
  const results = readResults(element("results").textContent ?? "");
  showWords(results);
  setUpControls(results);
  draw(results);
  addEventListener("input", () => draw(results));
  addEventListener("resize", () => draw(results));
}

main();
