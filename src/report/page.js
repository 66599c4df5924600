"use strict";

const numbers = (text) => (text || "").split(" ").filter(Boolean);

function svgElement(name, attributes) {
  const element = document.createElementNS(document.querySelector("svg").namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

function addBadge(node, count) {
  const box = node.getBBox();
  const [x, y, width] = [box.x + box.width - 8, box.y + 2, 10 + 7 * count.length];
  const badge = svgElement("g", { class: "badge" });
  badge.append(svgElement("rect", { x: x - width / 2, y: y - 9, width, height: 17, rx: 8.5 }));
  badge.append(svgElement("text", { x, y: y + 4 }));
  badge.lastChild.textContent = count;
  node.append(badge);
  node.classList.add("occupied");
}

function draw(svg, row) {
  for (const badge of svg.querySelectorAll(".badge")) badge.remove();
  for (const part of svg.querySelectorAll("g")) part.classList.remove("occupied", "sender", "receiver");
  if (!row) return;
  for (const entry of numbers(row.dataset.counts)) {
    const [state, count] = entry.split(":");
    addBadge(svg.querySelector(`.state${state}`), count);
  }
  for (const rule of numbers(row.dataset.sender)) svg.querySelector(`.rule${rule}`).classList.add("sender");
  for (const rule of numbers(row.dataset.receivers)) svg.querySelector(`.rule${rule}`).classList.add("receiver");
}

class Stepper {
  static active = null;

  constructor(check) {
    this.check = check;
    this.rows = [...check.querySelectorAll(".step")];
    this.index = 0;
    check.querySelector(".previous")?.addEventListener("click", () => this.show(this.index - 1));
    check.querySelector(".next")?.addEventListener("click", () => this.show(this.index + 1));
    this.rows.forEach((row, index) => row.addEventListener("click", () => this.show(index)));
    check.addEventListener("focusin", () => this.show(this.index));
  }

  show(index) {
    Stepper.active?.check.classList.remove("active");
    Stepper.active = this;
    this.check.classList.add("active");
    this.rows[this.index]?.classList.remove("current");
    this.index = Math.max(0, Math.min(index, this.rows.length - 1));
    const row = this.rows[this.index];
    const svg = this.check.closest("section").querySelector("svg");
    if (svg) draw(svg, row);
    if (!row) return;
    row.classList.add("current");
    const pane = row.closest(".scroll");
    pane.scrollTop = row.offsetTop - pane.clientHeight / 2;
    const output = this.check.querySelector("output");
    if (output) output.textContent = `step ${this.index} of ${this.rows.length - 1}`;
  }
}

const steppers = [...document.querySelectorAll(".check")].map((check) => new Stepper(check));
(steppers.find((each) => each.rows.length > 1) || steppers.find((each) => each.rows.length > 0))?.show(0);

document.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!move || !Stepper.active || event.altKey) return;
  event.preventDefault();
  Stepper.active.show(Stepper.active.index + move);
});
