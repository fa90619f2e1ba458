// What is typed goes where the learner meant it, and is saved.
const DELAY = 2000; // Milliseconds from a change to its saving.

export default function ({ notebooks }) {
  // Keys at a widget are the widget's. Only Ctrl-S still reaches JupyterLab.
  addEventListener("keydown", (event) => {
    if (!event.target.closest?.(".jupyter-widgets")) return;
    const saving = (event.ctrlKey || event.metaKey) && event.key === "s";
    event.target.toggleAttribute("data-lm-suppress-shortcuts", !saving);
  }, true);

  // Typing replaces what an explorer's box holds, as in a cell of Excel. Python may have rewritten it meanwhile.
  let editing = null;
  addEventListener("input", ({ target }) => (editing = target));
  for (const type of ["change", "focusout"]) addEventListener(type, () => (editing = null));
  for (const type of ["focusin", "click", "keydown"]) {
    addEventListener(type, ({ target, key }) => {
      if (!target.matches?.(".explorer input") || target === editing) return;
      if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(key)) editing = target;
      else target.select();
    }, true);
  }

  // Typing at a cell that is chosen but not open: a written answer opens, and elsewhere a space must not scroll away.
  addEventListener("keydown", (event) => {
    const cell = notebooks.activeCell;
    if (event.target !== cell?.node || event.key.length > 1 || event.ctrlKey || event.metaKey) return;
    if (cell.model.type === "raw") {
      cell.editor.focus();
      cell.editor.setCursorPosition(cell.editor.getPositionAt(cell.model.sharedModel.getSource().length));
    } else if (event.key === " ") event.preventDefault();
  }, true);

  // A double click on a folded answer unfolds it, and does not open its cell.
  addEventListener("dblclick", (event) => {
    if (!event.target.closest?.("summary")) return;
    event.stopImmediatePropagation();
    event.target.closest("details").open = true;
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
  let [timer, unsaved, busy] = [null, false, false];
  function save() {
    clearTimeout(timer);
    timer = null;
    if (!unsaved || context.isDisposed) return;
    if (busy) timer = setTimeout(save, DELAY);
    else context.save().catch(() => {}); // JupyterLab shows the error.
  }
  context.saveState.connect((_, state) => {
    busy = state === "started";
    if (busy) unsaved = false;
  });
  context.model.contentChanged.connect(() => queueMicrotask(() => {
    unsaved ||= context.model.dirty;
    timer ??= setTimeout(save, DELAY);
  }));
  addEventListener("blur", save); // The learner may be on the way to the terminal, to stop the course.
}
