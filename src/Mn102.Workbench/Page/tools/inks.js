// Drawing patterns in the OSD's colours.

import { h } from '../ui/dom.js';
import { bytesOf, hex } from '../ui/format.js';

/** @import {InkInfo, WordInfo} from '../protocol.js' */

export const patternWidth = 16;

/** @typedef {(entry: number) => string} Colouring */

/**
 * A colour register has four bits each of half-tone, blue, green and red, from the top down.
 * @param {InkInfo} ink
 */
export function colourOf({ value, ys, isKeyed }) {
    if (isKeyed) return '#0000';
    if (!ys) return `rgb(0 0 0 / ${(value >> 12) / 30})`;
    const digitAt = (/** @type {number} */ shift) => hex((value >> shift) & 15, 1);
    return `#${digitAt(0)}${digitAt(4)}${digitAt(8)}`;
}

/** @param {InkInfo} ink */
export function describeInk({ name, value, ys, isKeyed }) {
    const text = `${name} = ${hex(value, 4)}`;
    if (isKeyed) return `${text}, clear`;
    return ys ? text : `${text}, dims the programme`;
}

/** @param {InkInfo} ink */
export function swatch(ink) {
    return h('span.swatch', { style: `--ink: ${colourOf(ink)}` });
}

/**
 * @param {WordInfo} word
 * @param {InkInfo[]} palette
 * @returns {Colouring}
 */
export function colouringOf({ kind, front, back }, palette) {
    // A tile's dots count from the start of its palette. A character's are either its colour or its background.
    if (kind === 'GTC') return entry => colourOf(palette[(front ?? 0) + entry]);
    return entry => colourOf(palette[(entry ? front : back) ?? 0]);
}

/**
 * @param {string} dots In Base64.
 * @param {Colouring} colouring
 * @param {number} scale
 */
export function patternCanvas(dots, colouring, scale) {
    const entries = bytesOf(dots);
    const height = entries.length / patternWidth;
    const colours = Array.from({ length: Math.max(...entries) + 1 }, (_, entry) => colouring(entry));
    return h('canvas.pattern', {
        width: patternWidth,
        height,
        style: `width: ${patternWidth * scale}px; height: ${height * scale}px`,
        'aria-hidden': true,
        when: dots + colours.join(),
        after: (/** @type {HTMLCanvasElement} */ canvas) => {
            const context = /** @type {CanvasRenderingContext2D} */ (
                canvas.getContext('2d', { willReadFrequently: true })
            );
            context.clearRect(0, 0, patternWidth, height);
            entries.forEach((entry, index) => {
                context.fillStyle = colours[entry];
                context.fillRect(index % patternWidth, Math.floor(index / patternWidth), 1, 1);
            });
        },
    });
}

/**
 * A pattern under a grid, with one dot marked.
 * @param {string} dots
 * @param {Colouring} colouring
 * @param {number} scale
 * @param {{x: number, y: number}} [mark]
 */
export function magnified(dots, colouring, scale, mark) {
    return h(
        'div.magnified',
        { style: `--dot: ${scale}px` },
        patternCanvas(dots, colouring, scale),
        mark && h('span.mark', { style: `left: ${mark.x * scale}px; top: ${mark.y * scale}px` }),
    );
}
