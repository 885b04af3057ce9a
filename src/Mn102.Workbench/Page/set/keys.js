// A key of the remote or the front, held for as long as the mouse button or the keyboard's key is.

import { h } from '../dom.js';
import { capitalised } from '../format.js';
import { machine, tell } from '../link.js';
import { showSuccess } from '../notices.js';

/** @import {Children} from '../dom.js' */

/** @type {Record<string, string>} */
const labels = { cc: 'Captions', ok: 'OK', last: 'Last channel' };

let isHolding = false;

/**
 * @param {string} key
 * @param {boolean} isFront
 */
export function push(key, isFront) {
    isHolding = true;
    light(`${isFront ? '#front' : '#remote'} [data-key="${CSS.escape(key)}"]${isFront ? '' : ', #remote .emitter'}`);
    tell('push', { key, isFront });
    if (!machine.status.isRunning) showSuccess('The key will be pressed when the machine runs on.', true);
}

export function lift() {
    if (!isHolding) return;
    isHolding = false;
    light(':not(*)');
    tell('lift');
}

/**
 * @param {string} key
 * @param {boolean} isFront
 * @param {Children} face
 */
export function keyButton(key, isFront, face) {
    const label = labels[key] ?? capitalised(key.replaceAll('-', ' '));
    const isActivating = (/** @type {KeyboardEvent} */ event) => event.key === ' ' || event.key === 'Enter';
    return h('button.key', {
        'data-key': key,
        'aria-label': label,
        title: label,
        onpointerdown: event => {
            if (event.button !== 0) return;
            event.currentTarget.setPointerCapture(event.pointerId);
            push(key, isFront);
        },
        onlostpointercapture: lift,
        onkeydown: event => {
            if (!isActivating(event)) return;
            event.preventDefault();
            if (!event.repeat) push(key, isFront);
        },
        onkeyup: event => {
            if (!isActivating(event)) return;
            event.preventDefault();
            lift();
        },

        // A screen reader clicks without pressing.
        onclick: event => {
            if (event.detail > 0) return;
            push(key, isFront);
            lift();
        },
    }, face);
}

/** @param {string} selector */
function light(selector) {
    for (const key of document.querySelectorAll('[data-key], .emitter')) key.toggleAttribute('data-down', key.matches(selector));
}
