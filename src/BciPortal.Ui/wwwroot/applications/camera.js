import { CanvasElement } from '../session/canvas.js';

const betweenLooksMs = 100;

// A real robot's camera. The agent stops the robot when these requests stop, and they are made only while frames are
// being drawn: so a closed, frozen or hidden page all stop it.
customElements.define('bci-camera', class extends CanvasElement {
  get stale() {
    if (!this.looking && performance.now() - (this.lookedAt ?? 0) > betweenLooksMs) this.look();
    return this.drawn !== this.picture;
  }

  async look() {
    [this.looking, this.lookedAt] = [true, performance.now()];
    let picture = null;
    try {
      const answer = await fetch('robot/camera', { method: 'POST' });
      if (answer.status === 200) picture = await createImageBitmap(await answer.blob());
    } catch {
      // No picture is safer to steer by than an old one.
    }
    this.picture?.close();
    [this.picture, this.looking] = [picture, false];
    this.toggleAttribute('data-picture', picture !== null);
  }

  draw(pen, width, height) {
    const picture = (this.drawn = this.picture);
    if (picture) {
      const scale = Math.min(width / picture.width, height / picture.height);
      pen.drawImage(picture, (width - scale * picture.width) / 2, (height - scale * picture.height) / 2, scale * picture.width, scale * picture.height);
    } else {
      Object.assign(pen, { font: '20px system-ui, sans-serif', textAlign: 'center', fillStyle: this.colour('--mud-palette-text-secondary') });
      pen.fillText(this.getAttribute('none'), width / 2, height / 2);
    }
  }
});
