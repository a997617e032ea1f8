// A viewfinder, and a JPEG of what it shows that is small enough for a slow link.
export function open(root, page, { maxBytes }) {
  if (!root) return null;
  const video = root.querySelector('video');
  const opening = (navigator.mediaDevices?.getUserMedia({ video: { width: { ideal: 1280 }, facingMode: 'environment' } }) ?? Promise.reject()).catch(() => null);
  opening
    .then(stream => Object.assign(video, { muted: true, srcObject: stream }).srcObject && video.play().then(() => true, () => false))
    .then(working => page.invokeMethodAsync('Opened', !!working))
    .catch(() => {});

  return {
    async take() {
      const still = await createImageBitmap(video);
      for (let scale = Math.min(1, 1280 / still.width); ; scale *= 0.8) {
        const canvas = new OffscreenCanvas(Math.ceil(still.width * scale), Math.ceil(still.height * scale));
        canvas.getContext('2d').drawImage(still, 0, 0, canvas.width, canvas.height);
        const jpeg = await canvas.convertToBlob({ type: 'image/jpeg', quality: 0.7 });
        if (jpeg.size <= maxBytes) return jpeg;
      }
    },
    close() {
      opening.then(stream => stream?.getTracks().forEach(track => track.stop()));
    },
  };
}
