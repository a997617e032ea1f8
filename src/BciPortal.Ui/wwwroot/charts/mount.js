// What the charts share: the library, the theme's colours, and a life that ends with the element's.

const library = new Promise((resolve, reject) => {
  const script = document.createElement("script");
  script.src = new URL("../lib/uplot/uPlot.iife.min.js", import.meta.url);
  script.onload = () => resolve(window.uPlot);
  script.onerror = () => reject(new Error("The chart library did not load."));
  document.head.append(script);
});

const plots = new Map();

const resizing = new ResizeObserver(entries => {
  for (const { target } of entries) {
    // Leaving the page counts as a change of size, so no call from the server is needed to clean up.
    if (target.isConnected) plots.get(target)?.setSize(sizeOf(target));
    else unmount(target);
  }
});

new MutationObserver(() => plots.forEach(plot => plot.redraw(true, true)))
  .observe(document.body, { subtree: true, attributeFilter: ["data-theme"] });

const sizeOf = element => ({ width: Math.max(element.clientWidth, 200), height: element.clientHeight });

function unmount(element) {
  resizing.unobserve(element);
  plots.get(element)?.destroy();
  plots.delete(element);
}

export const colour = name => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

export const font = (pixels, ratio = 1) => `${pixels * ratio}px system-ui, sans-serif`;

export function axis(label, locale, more) {
  const numbers = new Intl.NumberFormat(locale, { maximumFractionDigits: 2, useGrouping: false });
  return {
    label,
    font: font(12),
    labelFont: font(13),
    labelSize: 22,
    size: 40,
    stroke: () => colour("--mud-palette-text-secondary"),
    grid: { stroke: () => colour("--chart-grid"), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map(tick => numbers.format(tick + 0)),
    ...more,
  };
}

/** Runs a drawing that stays inside the plotting area. */
export function inside(plot, draw) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.setLineDash([]);
  draw(ctx, value => plot.valToPos(value, "x", true), value => plot.valToPos(value, "y", true));
  ctx.restore();
}

/** Replaces the element's plot; gives null if the element has left the page meanwhile. */
export async function mount(element, options, data) {
  const uPlot = await library;
  if (!element?.isConnected) return null;
  unmount(element);
  const plot = new uPlot({ ...sizeOf(element), legend: { show: false }, ...options }, data, element);
  plots.set(element, plot);
  resizing.observe(element);
  return plot;
}
