// Uses the report as a reader would, and leaves what it saw in the page for test_report.py.
/* global Chart */
const errors = [];
addEventListener("error", (event) => errors.push(event.message));

function countRedPixels(canvas) {
  const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((red, i) => i % 4 === 0 && red > 180 && data[i + 1] < 70).length;
}

function lookAtFrame(index) {
  const slider = document.getElementById("frame");
  slider.value = index;
  slider.dispatchEvent(new Event("input", {bubbles: true}));
  const seen = {
    moment: document.getElementById("moment").textContent,
    redPixels: countRedPixels(document.getElementById("shape")),
  };
  for (const {canvas, data} of Object.values(Chart.instances)) {
    seen[canvas.id] = Object.fromEntries(data.datasets.map((line) => [line.label, line.data]));
  }
  return seen;
}

addEventListener("load", () => {
  const length = Number(document.getElementById("frame").max) + 1;
  const note = document.body.appendChild(document.createElement("pre"));
  note.id = "seen";
  note.textContent = JSON.stringify({
    frames: Array.from({length}, (_, index) => lookAtFrame(index)),
    title: document.querySelector("h1").textContent,
    options: [...document.querySelectorAll("option")].map((option) => option.textContent),
    images: document.images.length,
    errors,
  });
});
