// Save the picture on show as a PNG file, with its case above it and its sentence below.
function wrap(text, fits) {
  const lines = [];
  for (const word of text.split(" ")) {
    if (lines.length && fits(`${lines.at(-1)} ${word}`)) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

function savePicture() {
  const { caption, file } = JSON.parse(document.querySelector(".projector-state").textContent);
  const picture = document.querySelector(".explorer-picture");
  const canvas = document.createElement("canvas");
  const pen = canvas.getContext("2d");
  const [width, size] = [picture.naturalWidth, picture.naturalWidth / 60];
  const font = (pen.font = `${size}px sans-serif`);
  const [above, below] = [caption, document.querySelector(".explorer-sentence p").textContent].map((text) =>
    wrap(text, (line) => pen.measureText(line).width < width - size));
  const room = (lines) => Math.round(size * 1.3 * (lines.length + 0.5));
  const write = (lines, top) => lines.forEach((line, at) => pen.fillText(line, size / 2, top + size * 1.3 * (at + 1)));
  Object.assign(canvas, { width, height: room(above) + picture.naturalHeight + room(below) });
  pen.fillStyle = "white";
  pen.fillRect(0, 0, width, canvas.height);
  pen.drawImage(picture, 0, room(above));
  Object.assign(pen, { font, fillStyle: "black" });
  write(above, 0);
  write(below, room(above) + picture.naturalHeight);
  Object.assign(document.createElement("a"), { href: canvas.toDataURL("image/png"), download: file }).click();
}

addEventListener("click", (event) => event.target.closest(".key-s") && savePicture());
