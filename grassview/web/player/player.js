// The player that the page and the notebook widget share. web/payload.py describes what it is given.

const ARRAY_TYPES = { float32: Float32Array, int32: Int32Array, uint16: Uint16Array, uint8: Uint8Array };
const LONGEST_TICK = 0.1;
const TEXT_COLOURS = { light: "#22252a", dark: "#e4e6ea" };

/** Turn each packed array into a typed one. A page holds its bytes in base64, and a widget as a DataView. */
function unpack(value) {
  if (value === null || typeof value !== "object" || Array.isArray(value)) return value;
  if (!value.dtype)
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, unpack(part)]));
  const { bytes } = value;
  if (typeof bytes !== "string") {
    return new ARRAY_TYPES[value.dtype](
      bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.byteLength),
    );
  }
  const text = atob(bytes);
  const raw = new Uint8Array(text.length);
  for (let k = 0; k < raw.length; k++) raw[k] = text.charCodeAt(k);
  return new ARRAY_TYPES[value.dtype](raw.buffer);
}

/** Sends the events "select" when the user changes the selection, and "rest" when the view comes to rest. */
class TourPlayer extends EventTarget {
  constructor(host, payload) {
    super();
    const tour = (this.tour = unpack(payload));
    const count = tour.rows.codes.length;
    this.host = host;
    this.rows = { ...tour.rows, count };
    this.head = new Playhead(tour.path, tour.start);
    this.head.playing = tour.start.playing && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.plot = new Plot(
      element("canvas", { className: "plot", ariaLabel: "The toured data" }),
      tour.plot,
      this.rows,
    );
    this.side = tour.side && new Plot(element("canvas", { className: "side" }), tour.side, this.rows);
    this.framesDrawn = 0;
    this.build();
    for (const plot of this.side ? [this.plot, this.side] : [this.plot]) this.listenTo(plot);
    this.select(this.rows.selected);
    this.observers = [
      new ResizeObserver(() => this.restyle()),
      new IntersectionObserver((entries) => {
        this.inView = entries.at(-1).isIntersecting;
        this.restyle();
      }),
    ];
    for (const observer of this.observers) observer.observe(this.root);
    this.scheme = matchMedia("(prefers-color-scheme: dark)");
    this.scheme.onchange = () => this.restyle();
  }

  build() {
    const { head, plot, tour } = this;
    const button = (text, title, action) =>
      element("button", { title, ariaLabel: title, onclick: () => this.act(action) }, text);
    const slider = (title, min, max, value, action) => {
      const input = element("input", {
        type: "range",
        title,
        ariaLabel: title,
        min,
        max,
        step: "any",
        value,
      });
      input.oninput = () => this.act(() => action(input.valueAsNumber));
      return input;
    };
    const keys = {
      " ": () => (head.playing = !head.playing),
      ",": () => head.step(-1),
      ".": () => head.step(1),
      "+": () => plot.zoom(1.25),
      "-": () => plot.zoom(0.8),
      0: () => (plot.view = { ...tour.plot.view, zoom: 1, centre: [0, 0] }),
      Escape: () => this.choose(() => false),
    };
    this.playButton = button("", "Play or pause (Space)", keys[" "]);
    this.scrubber = slider("Place in the lap", 0, tour.path.length, 0, (distance) => {
      head.playing = false;
      head.seek(distance);
    });
    this.scrubber.className = "scrubber";
    this.place = element("span");
    this.selectionText = element("span");
    this.selectionBar = element(
      "span",
      {},
      this.selectionText,
      button("Save", "Save the numbers of the selected rows", () => this.saveSelection()),
      button("Clear", "Clear the selection (Escape)", keys.Escape),
    );
    this.legend = element("div", { className: "legend" });
    this.dial = element("canvas", { className: "dial" });
    this.card = element("div", { className: "card", hidden: true });
    const side = this.side ? [this.side.canvas, element("small", {}, tour.side.caption)] : [];
    this.root = element(
      "div",
      { className: `grassview ${this.side ? "with-side" : ""}`, tabIndex: 0 },
      element("div", { className: "picture" }, plot.canvas),
      element("aside", {}, this.legend, ...side, this.dial),
      element(
        "div",
        { className: "transport" },
        button("‹", "Previous plane (,)", keys[","]),
        this.playButton,
        button("›", "Next plane (.)", keys["."]),
        this.scrubber,
        "Speed",
        slider("Speed", -4, 2, Math.log2(head.speed), (power) => (head.speed = 2 ** power)),
        button("−", "Zoom out (-)", keys["-"]),
        button("+", "Zoom in (+)", keys["+"]),
        button("Fit", "Reset the view (0)", keys[0]),
      ),
      element("div", { className: "status" }, this.place, this.selectionBar, element("span", {}, tour.hint)),
      element("small", { className: "notes" }, tour.notes.join(" ")),
      this.card,
    );
    this.root.onkeydown = (event) => {
      const forControl =
        event.target.type === "search" || (event.key === " " && event.target.type === "submit");
      if (forControl || event.ctrlKey || event.metaKey || !keys[event.key]) return;
      event.preventDefault();
      event.stopPropagation();
      this.act(keys[event.key]);
    };
    this.host.append(this.root);
  }

  /** A drag draws a lasso, or orbits a 3-D cloud. With the right button or Alt it pans. */
  listenTo(plot) {
    const { canvas } = plot;
    const pixelOf = (event) => [event.offsetX * plot.ratio, event.offsetY * plot.ratio];
    let drag = null;
    canvas.oncontextmenu = (event) => {
      event.preventDefault();
      event.stopPropagation();
    };
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      const orbits = plot.look.depth && !event.shiftKey && !event.ctrlKey && !event.metaKey;
      drag = {
        last: pixelOf(event),
        kind: event.button !== 0 || event.altKey ? "pan" : orbits ? "orbit" : "lasso",
      };
      if (drag.kind === "lasso") plot.lasso = [drag.last];
      this.card.hidden = true;
    };
    canvas.onpointermove = (event) => {
      const pixel = pixelOf(event);
      if (!drag) return this.describe(plot.rowAt(pixel), event);
      const [right, down] = pixel.map((value, i) => value - drag.last[i]);
      drag.last = pixel;
      if (drag.kind === "lasso") plot.lasso.push(pixel);
      else if (drag.kind === "pan") plot.pan(right, down);
      else plot.orbit(right / plot.ratio / 150, down / plot.ratio / 150);
      this.redraw();
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => {
      const { selected } = this.rows;
      if (plot.lasso.length >= 3) {
        if (event.ctrlKey || event.metaKey) this.choose((row) => selected[row] && !plot.encloses(row));
        else this.choose((row) => (event.shiftKey && selected[row]) || plot.encloses(row));
      }
      plot.lasso = [];
      drag = null;
      this.redraw();
    };
    canvas.onpointerleave = () => (this.card.hidden = true);
    canvas.onwheel = (event) => {
      // In a notebook the wheel scrolls the cells, until the tour has been clicked.
      if (!this.root.contains(this.root.getRootNode().activeElement) && !event.ctrlKey) return;
      event.preventDefault();
      this.act(() => plot.zoom(0.998 ** (event.deltaY * (event.deltaMode ? 30 : 1)), pixelOf(event)));
    };
  }

  /** Show a row's values beside the pointer, or nothing for the row -1. */
  describe(row, event) {
    const { card, tour } = this;
    card.hidden = row < 0;
    if (row < 0) return;
    const texts = Object.values(tour.hover).map(({ name, texts, index }) => `${name}: ${texts[index[row]]}`);
    const values = tour.axes.map(({ name, centre, spread, decimals }, j) => {
      const value = centre + spread * tour.plot.points[row * tour.axes.length + j];
      return `${name}: ${Number(value.toFixed(decimals))}`;
    });
    card.textContent = [`Row ${this.rows.numbers[row] + 1}`, ...texts, ...values].slice(0, 20).join("\n");
    const box = this.root.getBoundingClientRect();
    card.style.left = `${clamp(event.clientX - box.left + 14, 0, box.width - card.offsetWidth)}px`;
    card.style.top = `${clamp(event.clientY - box.top + 14, 0, box.height - card.offsetHeight)}px`;
  }

  /** Show a selection, given as 0 or 1 for each row. */
  select(selected) {
    const selectedCount = selected.reduce((sum, flag) => sum + flag, 0);
    Object.assign(this.rows, { selected, selectedCount });
    this.selectionText.textContent = `${selectedCount.toLocaleString("en")} selected`;
    this.selectionBar.hidden = !selectedCount;
    this.redraw();
  }

  choose(isSelected) {
    this.select(this.rows.selected.map((_, row) => Boolean(isSelected(row))));
    this.dispatchEvent(new Event("select"));
  }

  saveSelection() {
    const numbers = this.rows.numbers.filter((_, row) => this.rows.selected[row]).map((number) => number + 1);
    const href = URL.createObjectURL(new Blob([`row\n${numbers.join("\n")}\n`], { type: "text/csv" }));
    element("a", { href, download: "selection.csv" }).click();
    URL.revokeObjectURL(href);
  }

  /** Take the light or dark theme from the text around the player. */
  restyle() {
    const name = getComputedStyle(this.host).color.match(/[\d.]+/g)?.[1] > 140 ? "dark" : "light";
    if (this.root.dataset.theme !== name) {
      this.root.dataset.theme = name;
      this.rows.theme = {
        ...this.tour.themes[name],
        text: TEXT_COLOURS[name],
        pileInk: name === "dark" ? 255 : 0,
      };
      const { legend } = this.tour;
      this.legend.replaceChildren(...(legend ? legendOf(this.rows, legend, () => this.redraw()) : []));
    }
    this.redraw();
  }

  act(action) {
    action();
    this.resting = false;
    this.redraw();
  }

  redraw() {
    this.sideIsStale = true;
    this.request ||= requestAnimationFrame((time) => this.paint(time));
  }

  paint(time) {
    const { head, plot, side, tour } = this;
    this.request = null;
    if (!this.rows.theme) return;
    // The points hold still while a lasso is drawn round them.
    const moving = head.moving && this.inView && !plot.lasso.length;
    if (moving && this.lastTime) head.tick(clamp((time - this.lastTime) / 1000, 0, LONGEST_TICK));
    this.lastTime = moving ? time : null;
    plot.draw(head.frame);
    if (this.sideIsStale)
      side?.draw([
        [1, 0],
        [0, 1],
      ]);
    this.sideIsStale = false;
    drawDial(this.dial, plot.axes, tour.labels, this.rows.theme.text);
    this.scrubber.value = head.distance;
    setText(this.playButton, head.playing ? "Pause" : "Play");
    const place = head.detour ? "Off the path of " : tour.path.length ? `${head.plane + 1} of ` : "";
    setText(this.place, place + tour.description);
    this.framesDrawn++;
    if (moving) this.request = requestAnimationFrame((next) => this.paint(next));
    else if (!this.resting) this.dispatchEvent(new Event("rest"));
    this.resting = !moving;
  }

  close() {
    cancelAnimationFrame(this.request);
    for (const observer of this.observers) observer.disconnect();
    this.scheme.onchange = null;
    this.root.remove();
  }
}

/** Setting the same text again would lay out the page again in every frame. */
function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}
