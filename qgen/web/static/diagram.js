// Draws the student's bending moment diagram from its boxes, and lets its dots be dragged.
(() => {
  const json = (id) => JSON.parse(document.getElementById(id)?.textContent ?? "null");
  const { lengths, reach, values } = json("diagram-geometry");
  const form = document.getElementById("answers");
  const svg = document.querySelector(".board svg");
  const step = 10 ** Math.floor(Math.log10(reach / 100));

  function element(parent, tag, name, attributes = {}) {
    const made = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
    for (const [key, value] of Object.entries({ class: name, ...attributes })) made.setAttribute(key, value);
    return made;
  }
  const [shapes, grips] = ["shapes", "grips"].map((name) => element(svg, "g", name));
  svg.prepend(shapes);

  const box = (name) => form.elements[name];
  const isCurved = (length) => box(length.name).value !== "straight";
  const clamped = (moment) => Math.max(-1.1 * reach, Math.min(1.1 * reach, moment));
  const placed = ([x, y, dx, dy], moment) => [x + dx * clamped(moment), y + dy * clamped(moment)];
  const chord = (length, t) => (values[length.start] ?? 0) * (1 - t) + (values[length.end] ?? 0) * t;

  function moment(length, t) {
    const middle = isCurved(length) ? values[length.middle.name] : undefined;
    const sag = middle === undefined ? 0 : middle - chord(length, 0.5);
    return chord(length, t) + 4 * sag * t * (1 - t);
  }

  // An ordinate at a corner has a dot on each of its members.
  const dots = [];
  for (const length of lengths) {
    const last = length.course.length - 1;
    for (const [name, n] of [[length.start, 0], [length.middle.name, last / 2], [length.end, last]]) {
      const station = length.course[n];
      const alike = (dot) => dot.name === name && dot.station.every((x, k) => Math.abs(x - station[k]) * (k > 1 ? reach : 1) < 0.1);
      if (!dots.some(alike)) dots.push({ name, station, length, t: n / last, grip: element(grips, "circle", "grip", { "data-for": name }) });
    }
  }

  // The figure comes with room on every side, which a phone cannot spare where no dot can go.
  function crop() {
    const own = svg.getBBox(), margin = 0.09 * Math.max(own.width, 60);
    const ends = lengths.flatMap(({ course }) => course.flatMap((x) => [placed(x, Infinity), placed(x, -Infinity)]));
    const [[left, right], [top, bottom]] = [[own.x, own.width], [own.y, own.height]].map(([from, size], axis) => {
      const along = ends.map((point) => point[axis]);
      return [Math.min(from, ...along) - margin, Math.max(from + size, ...along) + margin];
    });
    svg.setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
  }

  function draw() {
    const pixel = 1 / (svg.getScreenCTM()?.a || 1), truth = json("diagram-truth");
    const outline = (length, at) => length.course.map((station, n) => placed(station, at(n)));
    svg.style.fontSize = `${Math.max(+svg.getAttribute("font-size"), 12 * pixel)}px`;
    shapes.replaceChildren();
    for (const length of lengths) {
      const base = length.course.map(([x, y]) => [x, y]), last = base.length - 1;
      const edge = outline(length, (n) => moment(length, n / last));
      element(shapes, "polygon", "mine", { points: [...edge, ...base.toReversed()].join(" ") });
      if (truth) {
        const points = [base[0], ...outline(length, (n) => truth[length.name][n]), base[last]];
        element(shapes, "polyline", "true", { points: points.join(" ") });
      }
      const remarked = document.getElementById(`verdict-${length.middle.name}`).textContent;
      document.getElementById(`curve-${length.name}`).hidden = !isCurved(length) && !remarked;
    }
    grips.querySelectorAll(".dot, .figure").forEach((each) => each.remove());
    for (const { name, station, length, t, grip } of dots) {
      const shown = t !== 0.5 || isCurved(length), value = moment(length, t);
      const [cx, cy] = placed(station, value);
      for (const [key, x] of Object.entries({ cx, cy, r: shown ? 20 * pixel : 0 })) grip.setAttribute(key, x);
      if (!shown) continue;
      const kinds = `dot${t === 0.5 ? " middle" : ""}${document.activeElement.name === name ? " active" : ""}`;
      grips.prepend(element(grips, "circle", kinds, { cx, cy, r: 6 * pixel }));
      if (values[name]) {
        const out = (Math.sign(value) * 20 * pixel) / Math.hypot(station[2], station[3]);
        const at = { x: cx + station[2] * out * 1.2, y: cy + station[3] * out + 4 * pixel, "font-size": 12 * pixel };
        element(grips, "text", "figure", at).textContent = `${+value.toPrecision(3)}`.replace("-", "−");
      }
    }
  }

  function set(name, value) {
    box(name).value = +(Math.round(clamped(value) / step) * step).toPrecision(6);
    box(name).dispatchEvent(new Event("input", { bubbles: true }));
  }

  // Where dots lie on each other, the way that the pointer first moves says which is meant.
  let drag = null;
  const pointed = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const along = ([, , dx, dy], x, y) => (x * dx + y * dy) / (dx * dx + dy * dy);
  grips.addEventListener("pointerdown", (event) => {
    const from = pointed(event), reachable = +event.target.getAttribute("r");
    const away = ({ grip }) => Math.hypot(grip.cx.baseVal.value - from.x, grip.cy.baseVal.value - from.y);
    const visible = dots.filter((dot) => dot.grip.r.baseVal.value), nearest = Math.min(...visible.map(away));
    drag = { from, rivals: visible.filter((dot) => away(dot) < nearest + reachable / 8) };
    svg.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  svg.addEventListener("pointermove", (event) => {
    if (!drag) return;
    const { x, y } = pointed(event), [dx, dy] = [x - drag.from.x, y - drag.from.y];
    if (!drag.dot && Math.hypot(dx, dy) < 1) return;
    const pull = ({ station }) => Math.abs(along(station, dx, dy));
    drag.dot ??= drag.rivals.reduce((a, b) => (pull(b) > 1.01 * pull(a) ? b : a));
    drag.start ??= clamped(moment(drag.dot.length, drag.dot.t));
    set(drag.dot.name, drag.start + along(drag.dot.station, dx, dy));
  });
  for (const end of ["pointerup", "pointercancel"]) svg.addEventListener(end, () => (drag = null));
  grips.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });

  // Enter moves on, because marking would show the true diagram before this one is finished.
  const section = document.getElementById("diagram");
  section.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.matches("button")) return;
    event.preventDefault();
    const stops = [...section.querySelectorAll("input, select, button")].filter((x) => x.offsetParent);
    stops[stops.indexOf(event.target) + 1].focus();
  });

  section.addEventListener("keydown", (event) => {
    const way = { ArrowUp: 1, ArrowDown: -1 }[event.key], dot = dots.find((x) => x.name === event.target.name);
    if (!way || !dot) return;
    event.preventDefault();
    set(dot.name, moment(dot.length, dot.t) + way * (event.shiftKey ? step : reach / 50));
  });

  // A plain number is drawn at once. Anything else waits for the server's reading of it.
  function read({ name, value }) {
    const plain = +value.replace("−", "-");
    if (!value.trim()) delete values[name];
    else if (Number.isFinite(plain)) values[name] = plain;
  }
  form.addEventListener("input", ({ target }) => {
    if ("ordinate" in target.dataset) read(target);
    if (target.closest("#diagram")) document.getElementById("diagram-score")?.replaceChildren();
    draw();
  });
  form.addEventListener("saved", ({ detail }) => {
    for (const [name, { number }] of detail.boxes) values[name] = number ?? undefined;
    draw();
  });
  for (const event of ["swapped", "focusin", "focusout"]) form.addEventListener(event, draw);
  addEventListener("resize", draw);
  form.querySelectorAll("[data-ordinate]").forEach(read);
  crop();
  draw();
})();
