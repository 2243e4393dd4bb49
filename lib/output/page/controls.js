// The elements of the page. The user's words are only ever set as text.
/* exported element, append */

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
