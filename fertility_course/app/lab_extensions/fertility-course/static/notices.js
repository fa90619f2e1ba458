// Say what a notebook is: its kind on its tab, and above it, whether it has a newer version or must be run again.
import { topCell } from "./place.js";

const RESTARTED = "Your work is here, but Python has started again and has forgotten the earlier cells.";

export default function ({ notebooks, NotebookActions, Widget }) {
  const { outdatedFiles, newVersionAdvice } = JSON.parse(document.getElementById("jupyter-config-data").textContent);

  function notice(panel, text, buttons) {
    const bar = new Widget();
    bar.addClass("course-notice");
    bar.node.append(Object.assign(document.createElement("span"), { textContent: text, role: "status" }));
    for (const [textContent, act] of Object.entries({ ...buttons, Close: () => {} })) {
      const onclick = () => act(bar.dispose());
      bar.node.append(Object.assign(document.createElement("button"), { textContent, onclick }));
    }
    panel.contentHeader.addWidget(bar);
    return bar;
  }

  // A cell's number says that Python knows its names. After a new start, no number is true.
  async function dropNumbers(panel) {
    const { model, sessionContext } = panel;
    const numbered = [...model.cells].filter((cell) => cell.executionCount).map((cell) => [cell, cell.executionCount]);
    const kernel = sessionContext.session?.kernel;
    if (!kernel || !numbered.length) return;
    if ((await kernel.requestExecute({ code: "", silent: true }).done).content.execution_count > 0) return;
    const { dirty } = model;
    for (const [cell, number] of numbered) if (cell.executionCount === number) cell.executionCount = null;
    model.dirty = dirty;
  }

  notebooks.widgetAdded.connect(async (_, panel) => {
    const { context, sessionContext, title } = panel;
    const name = () => (title.dataset = { ...title.dataset, kind: context.path.split("/")[0] });
    context.pathChanged.connect(name);
    name();
    if (outdatedFiles.includes(context.path)) {
      notice(panel, `You have edited this file, so it was kept. ${newVersionAdvice}`);
    }

    let bar;
    async function check() {
      await dropNumbers(panel);
      const code = [...panel.model.cells].filter((cell) => cell.type === "code");
      if (code.some((cell) => cell.executionCount || cell.executionState === "running")) return;
      if (!code.some((cell) => cell.outputs.length)) return;
      bar?.dispose();
      bar = notice(panel, RESTARTED, { "Run the cells above": () => runAbove(panel) });
      code[0].stateChanged.connect(() => code[0].executionCount && bar.dispose());
    }
    await Promise.all([context.ready, sessionContext.ready]);
    let restarting = false;
    sessionContext.statusChanged.connect((_, status) => {
      if (status.endsWith("restarting")) restarting = true;
      else if (restarting && status === "idle") check((restarting = false));
    });
    check();
  });

  // Down to the chosen cell, or if the learner has read on from there, to the top of the screen.
  // They run one at a time, because Jupyter would stop at an unfinished exercise and clear the results after it.
  async function runAbove({ content, sessionContext }) {
    const above = content.widgets.slice(0, Math.max(content.activeCellIndex, topCell(content)));
    for (const cell of above.filter(({ model }) => model.type === "code")) {
      await NotebookActions.runCells(content, [cell], sessionContext);
    }
    content.activate();
  }
}
