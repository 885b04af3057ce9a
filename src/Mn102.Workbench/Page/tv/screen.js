// The picture. PictureFeed.cs has the layout of its messages.

import { acknowledgePicture } from '../connection.js';
import { byId } from '../ui/dom.js';

const headerBytes = 12;

export const screen = /** @type {HTMLCanvasElement} */ (byId('screen'));
const context = /** @type {CanvasRenderingContext2D} */ (screen.getContext('2d'));

let image = new ImageData(screen.width, screen.height);
let unshown = 0;
let hasChanged = false;

/** @param {ArrayBuffer} message */
export function receivePicture(message) {
    const view = new DataView(message);
    const [width, height] = [view.getUint16(8, true), view.getUint16(10, true)];
    if (width !== image.width || height !== image.height) image = new ImageData(width, height);
    for (let at = headerBytes; at < message.byteLength; at += 2 + 4 * width) {
        image.data.set(new Uint8Array(message, at + 2, 4 * width), 4 * width * view.getUint16(at, true));
        hasChanged = true;
    }

    if (unshown++ === 0) requestAnimationFrame(show);
}

/** A hidden tab gets no animation frames, so it asks for no more pictures. */
function show() {
    if (screen.width !== image.width || screen.height !== image.height) [screen.width, screen.height] = [image.width, image.height];
    if (hasChanged) context.putImageData(image, 0, 0);
    hasChanged = false;
    for (; unshown > 0; unshown--) acknowledgePicture();
}
