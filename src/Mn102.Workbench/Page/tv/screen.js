// The picture. ScreenBuffer.cs has the layout of its messages.

import { acknowledgePicture } from '../connection.js';
import { byId } from '../ui/dom.js';

const widthOffset = 8;
const heightOffset = 10;
const headerBytes = 12;
const rowNumberBytes = 2;
const pixelBytes = 4;

export const screen = /** @type {HTMLCanvasElement} */ (byId('screen'));
const context = /** @type {CanvasRenderingContext2D} */ (screen.getContext('2d'));

let image = new ImageData(screen.width, screen.height);
let unshown = 0;
let hasChanged = false;

/** @param {ArrayBuffer} message */
export function receivePicture(message) {
    const view = new DataView(message);
    const width = view.getUint16(widthOffset, true);
    const height = view.getUint16(heightOffset, true);
    const rowBytes = pixelBytes * width;
    if (width !== image.width || height !== image.height) image = new ImageData(width, height);
    for (let at = headerBytes; at < message.byteLength; at += rowNumberBytes + rowBytes) {
        const y = view.getUint16(at, true);
        image.data.set(new Uint8Array(message, at + rowNumberBytes, rowBytes), y * rowBytes);
        hasChanged = true;
    }

    if (unshown === 0) requestAnimationFrame(show);
    unshown++;
}

/** A hidden tab gets no animation frames, so it asks for no more pictures. */
function show() {
    if (screen.width !== image.width || screen.height !== image.height) {
        screen.width = image.width;
        screen.height = image.height;
    }

    if (hasChanged) context.putImageData(image, 0, 0);
    hasChanged = false;
    for (; unshown > 0; unshown--) acknowledgePicture();
}
