import { CanvasElement } from './canvas.js';

// The trials as a game: the evidence flies a bee to a bud, and each success adds a flower to the garden.
const directions = { left: [-1, 0], right: [1, 0], feet: [0, -1] };
const reach = 190;

function disc(pen, x, y, radius, colour, squash = 1) {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.ellipse(x, y, radius, radius * squash, 0, 0, 2 * Math.PI);
  pen.fill();
}

function flower(pen, x, y, size, colour) {
  for (let petal = 0; petal < 6; petal++) {
    const angle = (petal * Math.PI) / 3;
    disc(pen, x + Math.cos(angle) * size * 0.62, y + Math.sin(angle) * size * 0.62, size * 0.42, colour);
  }
  disc(pen, x, y, size * 0.36, '#f6d55c');
}

customElements.define('bci-garden', class extends CanvasElement {
  bee = [0, 0];
  sizes = {};
  facing = 1;

  draw(pen, width, height, seconds) {
    const state = JSON.parse(this.getAttribute('state'));
    const scale = Math.min(width / 540, height / 370);
    pen.translate(width / 2, height / 2 + 65 * scale);
    pen.scale(scale, scale);
    // States come 16 times a second; easing fills the frames between them.
    const ease = (from, to) => from + (to - from) * (1 - Math.exp(-seconds * 14));

    this.drawGarden(pen, state);
    const spare = Object.keys(directions).filter(name => !state.arms.some(arm => arm.class === name));
    const towards = [0, 0];
    for (const arm of state.arms) {
      const known = arm.class in directions;
      const [x, y] = directions[known ? arm.class : spare.shift()] ?? [0.7, -0.7];
      const won = state.phase === 'result' && arm.class === state.target && arm.progress === 1;
      this.sizes[arm.class] = ease(this.sizes[arm.class] ?? 14, won ? 54 : arm.class === state.target ? 38 : 14);
      this.drawPath(pen, x, y, arm.class === state.target, this.colour(`--class-${known ? arm.class : 'other'}`), this.sizes[arm.class]);
      towards[0] += x * arm.progress * reach;
      towards[1] += y * arm.progress * reach;
    }

    if (Math.abs(towards[0]) > 8) this.facing = Math.sign(towards[0]);
    this.bee = this.bee.map((at, axis) => ease(at, towards[axis]));
    this.drawBee(pen, state.target === 'rest');
  }

  drawPath(pen, x, y, cued, colour, size) {
    pen.strokeStyle = cued ? colour : this.colour('--mud-palette-lines-default');
    pen.lineWidth = cued ? 6 : 3;
    pen.lineCap = 'round';
    pen.setLineDash([1, 14]);
    pen.beginPath();
    pen.moveTo(x * 40, y * 40);
    pen.lineTo(x * reach, y * reach);
    pen.stroke();
    pen.setLineDash([]);
    flower(pen, x * reach, y * reach, size, colour);
  }

  drawGarden(pen, state) {
    const green = this.colour('--mud-palette-success');
    const colours = ['left', 'right', 'other'].map(name => this.colour(`--class-${name}`));
    Object.assign(pen, { strokeStyle: green, lineWidth: 2, fillStyle: green });
    pen.fillRect(-260, 112, 520, 4);
    for (let grown = 0; grown < state.successes; grown++) {
      // The golden ratio spreads any number of flowers evenly.
      const [x, y] = [(((grown * 0.618034 + 0.5) % 1) - 0.5) * 490, 92 - (grown % 3) * 11];
      pen.beginPath();
      pen.moveTo(x, 112);
      pen.lineTo(x, y);
      pen.stroke();
      flower(pen, x, y, 10, colours[grown % 3]);
    }
  }

  drawBee(pen, asleep) {
    pen.translate(...this.bee);
    if (asleep) {
      disc(pen, 0, 22, 44, this.colour('--mud-palette-success'), 0.22);
      Object.assign(pen, { font: '600 24px system-ui', fillStyle: this.colour('--class-rest') });
      pen.fillText('z z', 24, -30);
    }
    pen.scale(this.facing, 1);
    disc(pen, -8, -22, 11, '#a8d3e6', 1.3);
    disc(pen, 6, -21, 9, '#c9e6f2', 1.3);
    disc(pen, 0, 0, 27, '#f2b705', 0.68);
    pen.save();
    pen.clip();
    pen.fillStyle = '#2b2417';
    [-19, -5].forEach(x => pen.fillRect(x, -20, 7, 40));
    pen.restore();
    disc(pen, 16, -4, 3.2, '#2b2417', asleep ? 0.3 : 1);
  }
});
