// JupyterLab asks an extension for `init` and `get`. A bundler usually writes them.
(() => {
  const here = document.currentScript.src;
  let shared;
  (window._JUPYTERLAB ??= {})["fertility-course"] = {
    init: (scope) => void (shared = scope),
    async get() {
      const library = async (name) => (await Object.values(shared[name])[0].get())();
      const [{ INotebookTracker, NotebookActions }, { Widget }, ...parts] = await Promise.all([
        library("@jupyterlab/notebook"),
        library("@lumino/widgets"),
        ...["typing.js", "place.js", "notices.js", "stopped.js", "form.js"].map((name) => import(new URL(name, here))),
      ]);
      const style = { rel: "stylesheet", href: new URL("seat.css", here) };
      document.head.append(Object.assign(document.createElement("link"), style));
      const activate = (app, notebooks) => {
        for (const part of parts) part.default({ app, notebooks, NotebookActions, Widget });
      };
      const plugin = { id: "fertility-course:seat", autoStart: true, requires: [INotebookTracker], activate };
      return () => ({ __esModule: true, default: plugin });
    },
  };
})();
