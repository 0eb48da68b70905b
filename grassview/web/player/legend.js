// The legend. The user's text is only ever set as text, never as markup.

const MOST_WITHOUT_SEARCH = 12;

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function colourScale(rows, [low, high]) {
  const bar = element("div", { className: "scale" });
  const stops = [0, 63, 127, 191, 254].map((code) => inkOf(rows, code));
  bar.style.background = `linear-gradient(to right, ${stops.join()})`;
  return [bar, element("div", { className: "ends" }, element("span", {}, low), element("span", {}, high))];
}

/** The legend's elements. A click hides a class or shows it, and a double click shows it alone or all again. */
function legendOf(rows, { title, entries, ends }, changed) {
  const buttons = entries.map(([code, name]) => {
    const swatch = element("i");
    swatch.style.color = inkOf(rows, code);
    const button = element("button", { title: name }, swatch, name);
    button.onclick = () => hide((other) => (other === code ? !rows.hidden[other] : rows.hidden[other]));
    button.ondblclick = () => {
      const alone = entries.every(([other]) => other === code || rows.hidden[other]);
      hide((other) => other !== code && !alone);
    };
    return button;
  });

  function hide(isHidden) {
    entries.forEach(([code], k) => {
      rows.hidden[code] = isHidden(code);
      buttons[k].ariaPressed = !rows.hidden[code];
    });
    changed();
  }

  const search = element("input", { type: "search", placeholder: `Search ${entries.length} classes` });
  search.hidden = entries.length <= MOST_WITHOUT_SEARCH;
  search.oninput = () => {
    const wanted = search.value.toLowerCase();
    entries.forEach(([, name], k) => (buttons[k].hidden = !name.toLowerCase().includes(wanted)));
  };
  hide((code) => rows.hidden[code]);
  const scale = ends ? colourScale(rows, ends) : [];
  return [element("b", {}, title), ...scale, search, element("div", { className: "classes" }, ...buttons)];
}
