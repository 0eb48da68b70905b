// Starts the player in a notebook, and keeps its selection and frame in step with Python's.

const REPORT_MILLISECONDS = 500;

function render({ model, el }) {
  const player = new TourPlayer(el, model.get("payload"));
  const { head } = player;
  // JupyterLab opens its own menu and runs its own shortcuts unless it is told not to.
  player.root.dataset.lmSuppressShortcuts = "true";

  function report(name, value) {
    model.set(name, value);
    model.save_changes();
  }

  function showSelection() {
    player.select(unpack({ dtype: "uint8", bytes: model.get("selected") }));
  }

  function showFrame() {
    head.playing = false;
    head.show(model.get("wanted").frame);
    player.redraw();
  }

  player.addEventListener("select", () =>
    report("selected", new DataView(player.rows.selected.slice().buffer)),
  );
  player.addEventListener("rest", () => report("frame", head.frame));
  const timer = setInterval(
    () => head.moving && player.inView && report("frame", head.frame),
    REPORT_MILLISECONDS,
  );
  model.on("change:selected", showSelection);
  model.on("change:wanted", showFrame);
  showSelection();
  if (model.get("wanted").frame) showFrame();
  player.root.player = player;
  return () => {
    clearInterval(timer);
    model.off("change:selected", showSelection);
    model.off("change:wanted", showFrame);
    player.close();
  };
}

export default { render };
