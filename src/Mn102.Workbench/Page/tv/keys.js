// A key of the remote or the front, held for as long as the mouse button or the keyboard's key is.

import { machine, sendCommand } from '../connection.js';
import { h } from '../ui/dom.js';
import { capitalised } from '../ui/format.js';
import { showSuccess } from '../ui/notices.js';

/** @import {Children} from '../ui/dom.js' */

/** @type {Record<string, string>} */
const labels = { cc: 'Captions', ok: 'OK', last: 'Last channel' };

let isHolding = false;

/**
 * @param {string} key
 * @param {boolean} isFront
 */
export function pressKey(key, isFront) {
    isHolding = true;
    const button = `[data-key="${CSS.escape(key)}"]`;
    showAsPressed(isFront ? `#front ${button}` : `#remote ${button}, #remote .emitter`);
    sendCommand('push', { key, isFront });
    if (!machine.status.isRunning) showSuccess('The key will be pressed when the machine runs on.', true);
}

export function releaseKey() {
    if (!isHolding) return;
    isHolding = false;
    showAsPressed(null);
    sendCommand('lift');
}

/**
 * @param {string} key
 * @param {boolean} isFront
 * @param {Children} face
 */
export function keyButton(key, isFront, face) {
    const label = labels[key] ?? capitalised(key.replaceAll('-', ' '));
    const isActivating = (/** @type {KeyboardEvent} */ event) => event.key === ' ' || event.key === 'Enter';
    return h(
        'button.key',
        {
            'data-key': key,
            'aria-label': label,
            title: label,
            onpointerdown: event => {
                if (event.button !== 0) return;
                event.currentTarget.setPointerCapture(event.pointerId);
                pressKey(key, isFront);
            },
            onlostpointercapture: releaseKey,
            onkeydown: event => {
                if (!isActivating(event)) return;
                event.preventDefault();
                if (!event.repeat) pressKey(key, isFront);
            },
            onkeyup: event => {
                if (!isActivating(event)) return;
                event.preventDefault();
                releaseKey();
            },

            // A screen reader clicks without pressing.
            onclick: event => {
                if (event.detail > 0) return;
                pressKey(key, isFront);
                releaseKey();
            },
        },
        face,
    );
}

/** @param {string | null} selector Null for no key. */
function showAsPressed(selector) {
    for (const key of document.querySelectorAll('[data-key], .emitter')) {
        key.toggleAttribute('data-down', selector !== null && key.matches(selector));
    }
}
