// What is typed goes where the learner meant it, and is saved.
const PAUSE = 1000; // Milliseconds without a change, after which a notebook is saved.

export default function ({ notebooks }) {
  // Keys at a widget are the widget's. Only Ctrl-S still reaches JupyterLab.
  addEventListener("keydown", (event) => {
    if (!event.target.closest?.(".jupyter-widgets")) return;
    const saving = (event.ctrlKey || event.metaKey) && event.key === "s";
    event.target.toggleAttribute("data-lm-suppress-shortcuts", !saving);
  }, true);

  // Typing replaces what an explorer's box holds, as in a cell of Excel. Python may have rewritten it meanwhile.
  let settled = null;
  for (const type of ["focusin", "change"]) {
    addEventListener(type, ({ target }) => target.matches?.(".explorer input:focus") && (settled = target).select());
  }
  addEventListener("pointerdown", () => (settled = null));
  addEventListener("keydown", ({ target, key }) => {
    if (target !== settled || ["Shift", "Control", "Meta", "Enter"].includes(key)) return;
    target.select();
    settled = null;
  }, true);

  // A double click opens a text cell, but JupyterLab can leave it without a cursor.
  addEventListener("dblclick", ({ target }) => {
    const cell = notebooks.activeCell;
    if (cell?.model.type === "markdown" && cell.node.contains(target)) {
      requestAnimationFrame(() => cell.rendered || cell.editor?.focus());
    }
  }, true);

  notebooks.widgetAdded.connect((_, { context }) => context.ready.then(() => keepSaved(context)));
}

// JupyterLab's own autosave waits half a minute or more, and misses what is typed while it saves.
function keepSaved(context) {
  let [timer, unsaved, busy] = [0, false, false];
  function save() {
    clearTimeout(timer);
    if (!unsaved || context.isDisposed) return;
    if (busy) timer = setTimeout(save, PAUSE);
    else context.save().catch(() => {}); // JupyterLab shows the error.
  }
  context.saveState.connect((_, state) => {
    busy = state === "started";
    if (busy) unsaved = false;
  });
  context.model.contentChanged.connect(() => queueMicrotask(() => {
    unsaved ||= context.model.dirty;
    clearTimeout(timer);
    timer = setTimeout(save, PAUSE);
  }));
  addEventListener("blur", save); // The learner may be on the way to the terminal, to stop the course.
}
