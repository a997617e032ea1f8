import { CanvasElement } from '../session/canvas.js';
import { colourOf, hangings, partsOf } from './furniture.js';

const turn = 2 * Math.PI;

// Follows the robot smoothly between two states.
class OfficeElement extends CanvasElement {
  static observedAttributes = ['state', 'office'];

  attributeChangedCallback(name, _before, json) {
    this[name] = JSON.parse(json);
    this.lastChange = performance.now();
  }

  // Once it has come to rest it draws twice a second, which follows a change of theme.
  get stale() {
    const now = performance.now();
    return now - this.lastChange < 400 || now - this.lastDrawn > 500;
  }

  draw(pen, width, height, seconds) {
    if (!this.state || !this.office) return;
    const share = Math.min(1, 14 * seconds);
    this.lastDrawn = performance.now();
    this.pose ??= { ...this.state };
    for (const part of ['x', 'y', 'heading']) this.pose[part] += (this.state[part] - this.pose[part]) * share;
    this.show(pen, width, height);
  }

  badge(pen, x, y, radius, number, current) {
    pen.fillStyle = this.colour(current ? '--mud-palette-primary' : '--mud-palette-text-secondary');
    pen.beginPath();
    pen.arc(x, y, radius, 0, turn);
    pen.fill();
    Object.assign(pen, { fillStyle: this.colour('--mud-palette-surface'), font: `600 ${1.3 * radius}px system-ui, sans-serif`, textAlign: 'center', textBaseline: 'middle' });
    pen.fillText(number, x, y + 0.08 * radius);
  }
}

customElements.define('bci-map', class extends OfficeElement {
  trail = [];

  show(pen, width, height) {
    const { office, pose, state, trail } = this;
    const scale = Math.min(width / (office.width + 0.5), height / (office.depth + 0.5));
    const at = (x, y) => [width / 2 + (x - office.width / 2) * scale, height / 2 - (y - office.depth / 2) * scale];
    const accent = this.colour('--mud-palette-primary');
    const shape = (style, alpha, trace) => {
      Object.assign(pen, { fillStyle: style, globalAlpha: alpha });
      pen.beginPath();
      trace();
      pen.fill();
      pen.globalAlpha = 1;
    };

    shape(this.colour('--mud-palette-background'), 1, () => pen.rect(...at(0, office.depth), office.width * scale, office.depth * scale));
    for (const piece of office.furnishing) {
      const radius = piece.kind === 'wall' ? 0 : piece.kind === 'plant' ? 0.2 * scale : 4;
      shape(piece.kind === 'wall' ? this.colour('--mud-palette-lines-inputs') : colourOf(piece), 1,
        () => pen.roundRect(...at(piece.west, piece.north), (piece.east - piece.west) * scale, (piece.north - piece.south) * scale, radius));
    }

    if (!trail.length || Math.hypot(trail.at(-1)[0] - pose.x, trail.at(-1)[1] - pose.y) > 0.06) trail.push([pose.x, pose.y]);
    if (trail.length > 400) trail.shift();
    Object.assign(pen, { strokeStyle: accent, lineWidth: 2, lineJoin: 'round' });
    pen.setLineDash([2, 5]);
    pen.beginPath();
    trail.forEach(point => pen.lineTo(...at(...point)));
    pen.stroke();

    office.targets.forEach((target, index) => {
      const current = index === state.target;
      if (current) shape(accent, 0.2, () => pen.arc(...at(target.x, target.y), office.targetRadius * scale, 0, turn));
      this.badge(pen, ...at(target.x, target.y), (current ? 0.22 : 0.15) * scale, index + 1, current);
    });

    pen.translate(...at(pose.x, pose.y));
    pen.rotate(-pose.heading);
    const [body, slice] = [office.radius * scale, turn / state.ranges.length];
    state.ranges.forEach((centimetres, sensor) => {
      const near = centimetres < 30;
      shape(near ? this.colour('--mud-palette-warning') : accent, near ? 0.55 : 0.13, () => {
        pen.moveTo(0, 0);
        pen.arc(0, 0, body + Math.max(0, centimetres / 100) * scale, -(sensor + 0.44) * slice, -(sensor - 0.44) * slice);
      });
    });
    shape(this.colour('--mud-palette-text-primary'), 1, () => pen.arc(0, 0, body, 0, turn));
    shape(this.colour('--mud-palette-surface'), 1, () => [[0.85, 0], [-0.45, 0.55], [-0.15, 0], [-0.45, -0.55]].forEach(([x, y]) => pen.lineTo(x * body, y * body)));
  }
});

const eyeHeight = 1.05;
const nearest = 0.05;

customElements.define('bci-outlook', class extends OfficeElement {
  show(pen, width, height) {
    const { office, pose, state } = this;
    const [cos, sin, focus, horizon] = [Math.cos(pose.heading), Math.sin(pose.heading), 0.5 * width, 0.36 * height];
    const seen = ([x, y, z]) => [(x - pose.x) * cos + (y - pose.y) * sin, (x - pose.x) * sin - (y - pose.y) * cos, z - eyeHeight];
    const project = ([ahead, right, up]) => [width / 2 + (focus * right) / ahead, horizon - (focus * up) / ahead];

    // Fills a polygon of the room, cut off where it passes behind the eye.
    const face = (corners, colour, shadow = 0) => {
      pen.beginPath();
      corners.map(seen).forEach((from, index, all) => {
        const to = all[(index + 1) % all.length];
        if (from[0] >= nearest) pen.lineTo(...project(from));
        const share = (nearest - from[0]) / (to[0] - from[0]);
        if (share > 0 && share < 1) pen.lineTo(...project(from.map((value, axis) => value + share * (to[axis] - value))));
      });
      for (const style of shadow ? [colour, `rgb(10 25 35 / ${shadow})`] : [colour]) {
        pen.fillStyle = style;
        pen.fill();
      }
    };
    const upright = (from, to, low, high, colour, shadow) => face([[...from, low], [...to, low], [...to, high], [...from, high]], colour, shadow);
    const flat = ({ west, south, east, north }, z, colour) => face([[west, south, z], [east, south, z], [east, north, z], [west, north, z]], colour);
    const solid = part => {
      const { west, south, east, north, low, high, colour, stripes } = part;
      const sides = [[pose.x < west, [west, south], [west, north], 0.1], [pose.x > east, [east, south], [east, north], 0.14],
        [pose.y < south, [west, south], [east, south], 0.2], [pose.y > north, [west, north], [east, north], 0.24]];
      for (const [, from, to, shadow] of sides.filter(([visible]) => visible)) {
        const count = stripes && from[1] === to[1] ? 14 : 1;
        const along = share => from.map((value, axis) => value + (share / count) * (to[axis] - value));
        for (let index = 0; index < count; index++) {
          upright(along(index), along(index + 1), low, high, count > 1 ? stripes[(index * (part.shift + 1) + part.shift) % stripes.length] : colour, shadow);
        }
      }
      if (high < eyeHeight) flat(part, high, colour);
    };

    pen.fillStyle = '#f1f4f4';
    pen.fillRect(0, 0, width, horizon);
    pen.fillStyle = '#b7b2a6';
    pen.fillRect(0, horizon, width, height);
    for (let x = 0; x < office.width; x += 0.5) {
      for (let y = x % 1; y < office.depth; y += 1) flat({ west: x, south: y, east: x + 0.5, north: y + 0.5 }, 0, '#c0bbb0');
    }

    const target = office.targets[state.target];
    face(Array.from({ length: 28 }, (_, index) => [target.x + office.targetRadius * Math.cos((index * turn) / 28), target.y + office.targetRadius * Math.sin((index * turn) / 28), 0]), '#2f9bb3');
    office.furnishing.filter(piece => piece.kind === 'wall').flatMap(partsOf).forEach(solid);
    hangings(office).forEach(({ from, to, low, high, colour }) => upright(from, to, low, high, colour));
    const distance = piece => Math.hypot(Math.max(piece.west - pose.x, 0, pose.x - piece.east), Math.max(piece.south - pose.y, 0, pose.y - piece.north));
    office.furnishing.filter(piece => piece.kind !== 'wall').sort((a, b) => distance(b) - distance(a)).flatMap(partsOf).forEach(solid);

    // A bright room would glare on a dark page.
    if (matchMedia('(prefers-color-scheme: dark)').matches) {
      pen.fillStyle = 'rgb(8 18 26 / 42%)';
      pen.fillRect(0, 0, width, height);
    }

    // The target's number shows through furniture, and waits at the nearer edge while it is out of sight.
    const [ahead, right, up] = seen([target.x, target.y, 0.7]);
    const [x, y] = ahead > nearest ? project([ahead, right, up]) : [right > 0 ? width : 0, horizon];
    this.badge(pen, Math.min(width - 34, Math.max(34, x)), Math.min(0.7 * height, y), 24, state.target + 1, true);
  }
});
