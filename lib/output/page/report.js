// Fills the page, for a run or for a fit.
/* global readResults, element, append, showRun, showFit */

/** @param {Results} results */
function showWords(results) {
  document.title = element("title").textContent = results.title;
  for (const [label, words] of results.findings) {
    append("findings", "dt", label);
    append("findings", "dd", words);
  }
  if (results.stopped !== "") {
    append("notices", "li", `It stopped early: ${results.stopped}`);
  }
  results.warnings.forEach((warning) => append("notices", "li", `Warning: ${warning}`));
  element("origin").textContent = results.origin;
}

function main() {
  const results = readResults(element("results").textContent ?? "");
  showWords(results);
  if (results.fit === undefined) {
    showRun(results);
  } else {
    showFit(results.fit);
  }
}

main();
