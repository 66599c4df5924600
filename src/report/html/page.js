"use strict";

const words = (text) => (text || "").split(" ").filter(Boolean);

function svgElement(svg, name, attributes) {
  const element = document.createElementNS(svg.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

// A drawing in a frame that scrolls. It begins as large as fits, but no smaller than can be read.
class Figure {
  static readable = 0.7;
  static margin = 14; // For the badges.

  constructor(figure) {
    this.frame = figure.querySelector(".frame");
    this.svg = figure.querySelector("svg");
    for (const title of this.svg.querySelectorAll("title")) title.remove();
    const { width, height } = this.svg.viewBox.baseVal;
    this.size = { width: width + 2 * Figure.margin, height: height + 2 * Figure.margin };
    this.svg.setAttribute("viewBox", `${-Figure.margin} ${-Figure.margin} ${this.size.width} ${this.size.height}`);
    this.resize(Math.max(Figure.readable, this.fitting()));
    this.reveal([this.svg.querySelector(".node")].filter(Boolean));
    figure.querySelector(".in").addEventListener("click", () => this.zoom(1.3));
    figure.querySelector(".out").addEventListener("click", () => this.zoom(1 / 1.3));
    figure.querySelector(".fit").addEventListener("click", () => this.resize(this.fitting()));
    this.frame.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    });
    this.frame.addEventListener("mousemove", (event) => {
      if (event.buttons === 1 && this.svg.contains(event.target)) this.frame.scrollBy(-event.movementX, -event.movementY);
    });
    for (const node of this.svg.querySelectorAll(".node")) {
      node.addEventListener("mouseenter", () => this.pick(node.getAttribute("class").match(/state(\d+)/)[1]));
      node.addEventListener("mouseleave", () => this.pick(null));
    }
  }

  fitting() {
    const height = parseFloat(getComputedStyle(this.frame).maxHeight);
    return Math.min(1.15, (this.frame.offsetWidth - 4) / this.size.width, (height - 4) / this.size.height);
  }

  resize(scale) {
    this.scale = scale;
    this.svg.setAttribute("width", this.size.width * scale);
    this.svg.setAttribute("height", this.size.height * scale);
  }

  zoom(factor) {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.frame;
    this.resize(this.scale * factor);
    this.frame.scrollTo((scrollLeft + clientWidth / 2) * factor - clientWidth / 2,
                        (scrollTop + clientHeight / 2) * factor - clientHeight / 2);
  }

  // Brings the first of these parts to the middle, unless all are in view.
  reveal(parts) {
    const frame = this.frame.getBoundingClientRect();
    const boxes = parts.map((part) => part.getBoundingClientRect());
    const inside = (box) => box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
    if (boxes.every(inside)) return;
    const [box] = boxes;
    this.frame.scrollBy((box.left + box.right - frame.left - frame.right) / 2, (box.top + box.bottom - frame.top - frame.bottom) / 2);
  }

  pick(state) {
    this.svg.classList.toggle("picking", state !== null);
    for (const edge of this.svg.querySelectorAll(".edge")) {
      edge.classList.toggle("leaving", edge.classList.contains(`from${state}`));
      edge.classList.toggle("entering", edge.classList.contains(`to${state}`));
    }
  }

  addBadge(node, count) {
    const box = node.getBBox();
    const [x, y, width] = [box.x + box.width - 8, box.y + 2, 10 + 7 * count.length];
    const badge = svgElement(this.svg, "g", { class: "badge" });
    badge.append(svgElement(this.svg, "rect", { x: x - width / 2, y: y - 9, width, height: 17, rx: 8.5 }));
    badge.append(svgElement(this.svg, "text", { x, y: y + 4 }));
    badge.lastChild.textContent = count;
    node.append(badge);
    node.classList.add("occupied");
  }

  // Shows the configuration after the last of these rows, each of which has the counts that it changes.
  show(rows) {
    for (const badge of this.svg.querySelectorAll(".badge")) badge.remove();
    for (const part of this.svg.querySelectorAll("g")) part.classList.remove("occupied", "mover", "receiver");
    const states = new Map();
    for (const entry of rows.flatMap((row) => words(row.dataset.counts))) {
      const [state, node, count] = entry.split(":");
      states.set(state, [node, BigInt(count)]);
    }
    const nodes = new Map();
    for (const [node, count] of states.values()) nodes.set(node, (nodes.get(node) ?? 0n) + count);
    for (const [node, count] of nodes) if (count) this.addBadge(this.svg.querySelector(`.state${node}`), `${count}`);
    const { movers, receivers } = rows.at(-1).dataset;
    for (const edge of words(movers)) this.svg.querySelector(`.edge${edge}`).classList.add("mover");
    for (const edge of words(receivers)) this.svg.querySelector(`.edge${edge}`).classList.add("receiver");
    const moving = [...this.svg.querySelectorAll(".mover"), ...this.svg.querySelectorAll(".receiver")];
    this.reveal(moving.length ? moving : [...this.svg.querySelectorAll(".occupied")].reverse());
  }
}

// One run. The arrow keys move the one that was touched last.
class Stepper {
  static active = null;

  constructor(run) {
    this.rows = [...run.querySelectorAll(".step")];
    this.output = run.querySelector("output");
    this.figure = run.querySelector("figure") && new Figure(run.querySelector("figure"));
    this.variables = [...run.querySelectorAll("[data-variable]")].map((cell) => [cell, cell.textContent]);
    this.index = 0;
    this.panel = run.querySelector("aside");
    this.scroll = run.querySelector(".scroll");
    const fits = () => this.scroll.firstChild.offsetWidth <= this.scroll.offsetWidth + 1;
    const measure = () => this.scroll.classList.toggle("fits", fits());
    addEventListener("resize", measure);
    measure();
    run.querySelector(".previous").addEventListener("click", () => this.move(-1));
    run.querySelector(".next").addEventListener("click", () => this.move(1));
    this.rows.forEach((row, index) => row.addEventListener("click", () => this.move(index - this.index)));
    this.show(0);
  }

  move(steps) {
    Stepper.active = this;
    this.show(Math.max(0, Math.min(this.index + steps, this.rows.length - 1)));
    const row = this.rows[this.index];
    // The row must not end up under the panel, where that is above the chart, nor under the chart's heading.
    const [box, panel] = [row.getBoundingClientRect(), this.panel.getBoundingClientRect()];
    const top = panel.left < this.scroll.getBoundingClientRect().right ? panel.height : 40;
    scrollBy(0, Math.min(box.top - top, Math.max(0, box.bottom + 20 - innerHeight)));
    const mover = row.querySelector(".mover")?.getBoundingClientRect();
    const [left, right] = [row.cells[0].getBoundingClientRect().right, this.scroll.getBoundingClientRect().right];
    if (mover && (mover.left < left || mover.right > right)) this.scroll.scrollBy((mover.left + mover.right - left - right) / 2, 0);
  }

  show(index) {
    this.rows[this.index].classList.remove("current");
    this.index = index;
    const [row, past] = [this.rows[index], this.rows.slice(0, index + 1)];
    const label = (each) => each.cells[0].textContent;
    row.classList.add("current");
    this.output.textContent = "movers" in row.dataset ? `step ${label(row)} of ${label(this.rows.at(-2))}` : label(row);
    this.figure?.show(past);
    for (const [cell, initial] of this.variables) {
      const key = `value${cell.dataset.variable}`;
      cell.textContent = past.findLast((each) => key in each.dataset)?.dataset[key] ?? initial;
      cell.parentNode.classList.toggle("changed", key in row.dataset && "movers" in row.dataset);
    }
  }
}

Stepper.active = [...document.querySelectorAll(".run")].map((run) => new Stepper(run))[0];
for (const figure of document.querySelectorAll(".model figure")) new Figure(figure);

for (const section of document.querySelectorAll("section")) {
  const checks = section.querySelectorAll(".check");
  section.querySelectorAll("nav button").forEach((button, index) => {
    button.addEventListener("click", () => checks[index].scrollIntoView());
  });
}

document.addEventListener("keydown", (event) => {
  const steps = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!steps || !Stepper.active || event.altKey) return;
  event.preventDefault();
  Stepper.active.move(steps);
});
