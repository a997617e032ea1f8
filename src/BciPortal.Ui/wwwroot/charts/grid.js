// Makes a map of buttons one stop for the Tab key; the arrow keys move inside it.

export function show(element) {
  element?.addEventListener?.("keydown", event => {
    const columns = Number(element.style.getPropertyValue("--columns"));
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
    if (!move) return;
    event.preventDefault();
    const cells = [...element.querySelectorAll("button")];
    const next = cells[cells.indexOf(event.target) + move];
    if (!next) return;
    cells.forEach(cell => { cell.tabIndex = cell === next ? 0 : -1; });
    next.focus();
  });
}
