// Numbers, times and addresses as text.

import { machine } from '../connection.js';
import { ticksPerSecond } from '../protocol.js';

/** @import {CodeAddress} from '../protocol.js' */

/**
 * @param {number} value
 * @param {number} digits
 */
export function hex(value, digits) {
    return value.toString(16).toUpperCase().padStart(digits, '0');
}

/**
 * Such as 1:02.345.
 * @param {number} ticks
 * @param {number} [decimals]
 */
export function clock(ticks, decimals = 3) {
    const unitsPerSecond = 10 ** decimals;
    const unitsPerMinute = 60 * unitsPerSecond;
    const units = Math.floor((ticks / ticksPerSecond) * unitsPerSecond);
    const minutes = Math.floor(units / unitsPerMinute);
    const seconds = (units % unitsPerMinute) / unitsPerSecond;
    return `${minutes}:${seconds < 10 ? '0' : ''}${seconds.toFixed(decimals)}`;
}

/**
 * Such as 341.3 µs.
 * @param {number} ticks
 */
export function duration(ticks) {
    return ticks === 0 ? '0' : scaled(ticks / ticksPerSecond, 's');
}

/**
 * Such as 2.93 kHz.
 * @param {number} value
 * @param {string} unit
 */
export function scaled(value, unit) {
    // The small addition keeps an exact power of 1000 from being rounded down to the prefix below.
    const thousands = clamp(Math.floor(Math.log10(Math.abs(value)) / 3 + 1e-9), -3, 2);
    const prefix = ['n', 'µ', 'm', '', 'k', 'M'][thousands + 3];
    return `${Number((value / 1000 ** thousands).toPrecision(4))} ${prefix}${unit}`;
}

/**
 * Such as 1,024 cycles.
 * @param {number} count
 * @param {string} noun
 */
export function countText(count, noun) {
    return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {string} text */
export function capitalised(text) {
    return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {CodeAddress} place */
export function symbolText({ symbol, address }) {
    return symbol ?? `0x${hex(address, 6)}`;
}

/**
 * Such as tv.s:25, or the address where there is no source.
 * @param {CodeAddress} place
 */
export function lineText({ file, line, address }) {
    return file === null ? `0x${hex(address, 6)}` : `${machine.setup.files[file]}:${line}`;
}

/**
 * Such as main+0x4, tv.s:25.
 * @param {CodeAddress} place
 */
export function addressText(place) {
    return place.file === null ? symbolText(place) : `${symbolText(place)}, ${lineText(place)}`;
}

/** @param {string} base64 */
export function bytesOf(base64) {
    return Uint8Array.from(atob(base64), letter => letter.charCodeAt(0));
}

/**
 * @param {number} value
 * @param {number} lowest
 * @param {number} highest
 */
export function clamp(value, lowest, highest) {
    return Math.max(lowest, Math.min(highest, value));
}
