// A tab that has outlived its server is closed to input. It could otherwise save yesterday's notebook over today's.
export default function ({ app }) {
  const textContent = "The course has stopped. Close this browser tab. To go on, start the course again: it opens a new tab.";
  const cover = Object.assign(document.createElement("dialog"), { className: "course-stopped", textContent });
  cover.addEventListener("keydown", (event) => event.key === "Escape" && event.preventDefault());
  document.body.append(cover);
  let ours;
  async function check() {
    const address = `${app.serviceManager.serverSettings.baseUrl}api/status`;
    const { started } = await fetch(address, { cache: "no-store" }).then((reply) => reply.json()).catch(() => ({}));
    ours ??= started;
    if (started === ours) cover.close();
    else cover.showModal();
  }
  check();
  setInterval(check, 1000);
}
