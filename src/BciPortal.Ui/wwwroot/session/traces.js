import { CanvasElement } from './canvas.js';

// Raw traces, a row for each sensor. A row is 64 units high.
customElements.define('bci-traces', class extends CanvasElement {
  get stale() {
    return this.drawn !== this.getAttribute('values');
  }

  draw(pen, width, height) {
    this.drawn = this.getAttribute('values');
    const names = JSON.parse(this.getAttribute('names'));
    const values = Int8Array.from(atob(this.drawn), character => character.charCodeAt(0));
    const [points, row, margin] = [values.length / names.length, height / names.length, 44];
    pen.font = `${Math.min(13, row)}px system-ui`;
    pen.textBaseline = 'middle';
    pen.fillStyle = this.colour('--mud-palette-text-secondary');
    pen.strokeStyle = this.colour('--mud-palette-primary');
    names.forEach((name, channel) => {
      const middle = (channel + 0.5) * row;
      pen.fillText(name, 0, middle, margin - 4);
      pen.beginPath();
      for (let point = 0; point < points; point++) {
        pen.lineTo(margin + (point * (width - margin)) / points, middle - (values[channel * points + point] * row) / 64);
      }
      pen.stroke();
    });
  }
});
