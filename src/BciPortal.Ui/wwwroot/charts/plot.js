// Draws a PlotSpec.
import { axis, colour, font, inside, mount } from "./mount.js";

const wholeSteps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

function drawHeat(plot, { x: times, heat }) {
  const half = values => (values.length > 1 ? (values[1] - values[0]) / 2 : 0.5);
  const [wide, high, fall, rise] = [half(times), half(heat.y), colour("--heat-fall"), colour("--heat-rise")];
  inside(plot, (ctx, x, y) => {
    heat.values.forEach((row, line) => row.forEach((value, column) => {
      if (value === null) return;
      const [left, right] = [Math.round(x(times[column] - wide)), Math.round(x(times[column] + wide))];
      const [top, bottom] = [Math.round(y(heat.y[line] + high)), Math.round(y(heat.y[line] - high))];
      ctx.fillStyle = value < 0 ? fall : rise;
      ctx.globalAlpha = Math.min(1, Math.abs(value) / heat.limit);
      ctx.fillRect(left, top, right - left, bottom - top);
    }));
    ctx.globalAlpha = 1;
    ctx.fillStyle = colour("--mud-palette-text-primary");
    ctx.fillRect(x(0), plot.bbox.top, devicePixelRatio, plot.bbox.height);
  });
}

function drawBand(plot, { x: places, band }) {
  inside(plot, (ctx, x, y) => {
    ctx.fillStyle = colour("--chart-band");
    places.forEach((at, index) => {
      const left = Math.round(x(index > 0 ? (at + places[index - 1]) / 2 : at - 0.5));
      const right = Math.round(x(index + 1 < places.length ? (at + places[index + 1]) / 2 : at + 0.5));
      ctx.fillRect(left, y(band.high[index]), right - left, y(band.low[index]) - y(band.high[index]));
    });
  });
}

function drawWhiskers(plot, places, { whiskers, colour: name }) {
  inside(plot, (ctx, x, y) => {
    const cap = (places.length > 60 ? 0 : 4) * devicePixelRatio;
    ctx.strokeStyle = colour(name);
    ctx.lineWidth = devicePixelRatio;
    ctx.beginPath();
    places.forEach((at, index) => {
      if (whiskers.low[index] === null) return;
      const [middle, low, high] = [x(at), y(whiskers.low[index]), y(whiskers.high[index])];
      for (const [x0, y0, x1, y1] of [[middle, low, middle, high], [middle - cap, low, middle + cap, low], [middle - cap, high, middle + cap, high]]) {
        ctx.moveTo(x0, y0);
        ctx.lineTo(x1, y1);
      }
    });
    ctx.stroke();
  });
}

function drawLevel(plot, level) {
  inside(plot, (ctx, _, y) => {
    const [at, left, unit] = [Math.round(y(level.value)), plot.bbox.left, devicePixelRatio];
    ctx.strokeStyle = colour(level.colour);
    ctx.lineWidth = unit;
    ctx.setLineDash([6 * unit, 4 * unit]);
    ctx.beginPath();
    ctx.moveTo(left, at);
    ctx.lineTo(left + plot.bbox.width, at);
    ctx.stroke();

    Object.assign(ctx, { font: font(12, unit), textAlign: "left", textBaseline: "middle", lineWidth: 4 * unit, lineJoin: "round" });
    const place = [left + 6 * unit, at + (level.value < 0 ? 11 : -9) * unit];
    ctx.setLineDash([]);
    ctx.strokeStyle = colour("--mud-palette-surface");
    ctx.strokeText(level.label, ...place);
    ctx.fillStyle = colour(level.colour);
    ctx.fillText(level.label, ...place);
  });
}

export async function show(element, json, locale) {
  const spec = JSON.parse(json);
  const scale = ({ min, max }) => ({ time: false, range: () => [min, max] });
  const axisOf = ({ label, whole, names }, more) => axis(label, locale, {
    ...(whole && { incrs: wholeSteps }),
    ...(names && { values: (_, ticks) => ticks.map(tick => names[tick] ?? "") }),
    ...((spec.heat || names) && { grid: { show: false } }),
    ...more,
  });
  // The library draws no axis for a scale that has no series.
  const series = spec.series.length > 0 ? spec.series : [{ values: [], dash: [], colour: "--chart-grid" }];
  await mount(element, {
    scales: { x: scale(spec.xAxis), y: scale(spec.yAxis) },
    axes: [axisOf(spec.xAxis, { size: 26 }), axisOf(spec.yAxis, { space: spec.yAxis.names ? 12 : 28, ...(spec.yAxis.names && { size: 52 }) })],
    cursor: { show: !!spec.tips, y: false, drag: { x: false, y: false }, points: { show: false } },
    series: [{}, ...series.map(line => ({
      stroke: () => colour(line.colour),
      width: line.width,
      ...(line.bars && { width: 0, fill: () => colour(line.colour), paths: (...where) => window.uPlot.paths.bars({ size: [0.6, 40] })(...where) }),
      dash: line.dash.map(length => length * devicePixelRatio),
      points: { show: !!line.points, size: spec.x.length > 60 ? 6 : 8, width: 1.25, fill: () => colour(line.hollow ? "--mud-palette-surface" : line.colour) },
    }))],
    hooks: {
      drawAxes: [plot => {
        if (spec.heat) drawHeat(plot, spec);
        if (spec.band) drawBand(plot, spec);
      }],
      draw: [plot => {
        spec.series.filter(line => line.whiskers).forEach(line => drawWhiskers(plot, spec.x, line));
        spec.levels.forEach(level => drawLevel(plot, level));
        element.dataset.drawn = "true";
      }],
      setCursor: [plot => { element.dataset.tip = spec.tips?.[plot.cursor.idx] ?? ""; }],
    },
  }, [spec.x, ...series.map(line => spec.x.map((_, index) => line.values[index] ?? null))]);
}
