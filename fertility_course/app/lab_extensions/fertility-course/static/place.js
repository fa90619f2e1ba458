// Remember the last notebook, and the place in each, in the working folder. lab.py reads `last`.
const ID = "place";

export function topCell(notebook) {
  const edge = notebook.node.getBoundingClientRect().top;
  return notebook.widgets.findIndex(({ node }) => node.getBoundingClientRect().bottom > edge + 1);
}

export default function ({ app, notebooks }) {
  const { workspaces } = app.serviceManager;
  const stored = workspaces.fetch(ID).then(({ data }) => ({ places: {}, ...data }));
  let timer;

  async function remember(panel) {
    const { content, context } = panel;
    if (!panel.isVisible) return;
    const top = topCell(content);
    const data = await stored;
    data.last = context.path;
    data.places[context.path] = { top, active: content.activeCellIndex };
    clearTimeout(timer);
    timer = setTimeout(() => workspaces.save(ID, { data, metadata: { id: ID } }).catch(() => {}), 300);
  }

  notebooks.widgetAdded.connect(async (_, panel) => {
    const { content, context } = panel;
    // A link to a section goes there, and not to the old place.
    let linked = false;
    const follow = panel.setFragment.bind(panel);
    panel.setFragment = (fragment) => {
      linked = true;
      follow(fragment);
    };
    await Promise.all([panel.revealed, context.ready]);
    const place = (await stored).places[context.path];
    // A tab at the back has no layout yet.
    await new Promise((shown) => {
      const watcher = new ResizeObserver(() => panel.isVisible && shown(watcher.disconnect()));
      watcher.observe(panel.node);
    });
    if (place && !linked && content.widgets[place.top]) {
      content.activeCellIndex = place.active;
      // Formulas and pictures arrive late, and move what lies below them. So hold the place until the learner acts.
      const holder = new ResizeObserver(() => content.widgets[place.top]?.node.scrollIntoView());
      content.widgets.forEach(({ node }) => holder.observe(node));
      for (const act of ["wheel", "pointerdown", "keydown"]) {
        addEventListener(act, () => holder.disconnect(), { capture: true, once: true });
      }
    }
    const note = () => remember(panel);
    content.activeCellChanged.connect(note);
    notebooks.currentChanged.connect(() => notebooks.currentWidget === panel && requestAnimationFrame(note));
    content.node.addEventListener("scrollend", note, true);
    note();
  });
}
