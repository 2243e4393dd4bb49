// The report of a fit: for each curve the data, the model and what is left between them.
/* global element, line, axis, plot, withUnit */
/* exported showFit */

/**
 * @param {string} id
 * @param {string} heading
 */
function addChart(id, heading) {
  const section = element("fit").appendChild(document.createElement("section"));
  section.className = "half";
  section.appendChild(document.createElement("h2")).textContent = heading;
  const holder = section.appendChild(document.createElement("div"));
  holder.className = "chart";
  holder.appendChild(document.createElement("canvas")).id = id;
}

/** @param {FittedCurve[]} curves */
function showFit(curves) {
  element("fit").hidden = false;
  const dots = {showLine: false, pointStyle: "circle", pointRadius: 1.6, borderWidth: 0};
  curves.forEach(({name, x, y, fitted, model}, index) => {
    const along = () => axis(withUnit(x.name, x.unit));
    addChart(`data${index}`, name);
    plot(`data${index}`, [
      line("fit", RED, model.x, model.y),
      line("measured", BLUE, x.values, y.values, dots),
    ], along(), axis(withUnit(y.name, y.unit)));
    addChart(`residuals${index}`, "Residuals");
    plot(`residuals${index}`,
      [line("measured less fit", BLUE, x.values, y.values.map((at, i) => at - fitted[i]), dots)],
      along(), axis(withUnit(y.name, y.unit)));
  });
}
