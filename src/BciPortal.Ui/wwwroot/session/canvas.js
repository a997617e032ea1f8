// An element that fills itself with a sharp canvas and draws on every frame while it is on the page.
export class CanvasElement extends HTMLElement {
  connectedCallback() {
    if (!this.shadowRoot) {
      this.canvas = this.attachShadow({ mode: 'open' }).appendChild(document.createElement('canvas'));
      Object.assign(this.canvas.style, { position: 'absolute', inset: 0, width: '100%', height: '100%' });
    }
    let before = performance.now();
    const frame = now => {
      this.request = requestAnimationFrame(frame);
      this.frameTime = now;
      this.paint(Math.min(0.1, Math.max(0, now - before) / 1000));
      before = now;
    };
    this.request = requestAnimationFrame(frame);
  }

  disconnectedCallback() {
    cancelAnimationFrame(this.request);
  }

  // A subclass says whether there is anything new, and draws it.
  get stale() {
    return true;
  }

  paint(seconds) {
    const { clientWidth: width, clientHeight: height, canvas } = this;
    const [across, down] = [width, height].map(size => Math.round(size * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
    else if (!this.stale) return;
    const pen = canvas.getContext('2d');
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.draw(pen, width, height, seconds);
  }

  colour(variable) {
    return getComputedStyle(this).getPropertyValue(variable);
  }
}
