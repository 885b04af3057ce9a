// The keys that work anywhere on the page: those of the remote, and those that move the machine.

import { machine } from '../connection.js';
import { step } from '../tools/code.js';
import { pressKey, releaseKey } from '../tv/keys.js';
import { dismissOutcome } from '../ui/notices.js';
import { pane, showTool, tools } from '../ui/pane.js';
import { move, togglePause } from '../ui/playback.js';
import { showHelp } from './help.js';

/** @type {Record<string, string>} */
const remoteKeys = {
    '+': 'volume-up',
    '=': 'volume-up',
    '-': 'volume-down',
    pageup: 'channel-up',
    pagedown: 'channel-down',
    arrowup: 'up',
    arrowdown: 'down',
    arrowleft: 'left',
    arrowright: 'right',
    enter: 'ok',
    backspace: 'return',
    m: 'menu',
    c: 'cc',
    u: 'mute',
    i: 'info',
    v: 'input',
    l: 'last',
    p: 'power',
};

/** @type {Record<string, () => unknown>} */
const actions = {
    ' ': togglePause,
    ',': () => move('Field', true),
    '.': () => move('Field'),
    '[': () => cycleTools(-1),
    ']': () => cycleTools(1),
    '?': showHelp,
};

/** The key of the keyboard that holds one of the remote down. */
let heldBy = '';

export function listenToKeyboard() {
    addEventListener('keydown', event => {
        if (event.key === 'Escape') dismissOutcome();
        const isBrowserShortcut = event.metaKey || (event.ctrlKey && !event.altKey);
        if (event.defaultPrevented || isBrowserShortcut || document.querySelector('dialog[open]')) return;
        const isHandled = handleFunctionKey(event) || (!isTakenByFocus(event) && handlePlainKey(event));
        if (isHandled) event.preventDefault();
    });
    addEventListener('keyup', event => {
        if (event.code === heldBy) releaseKey();
    });
    addEventListener('blur', releaseKey);
    dropFocusAfterMouse();
}

/** A control that kept the focus after the mouse had used it would take the keys that are meant for the TV. */
function dropFocusAfterMouse() {
    let isMouse = false;
    const dropFocus = (/** @type {string} */ controls) => {
        const focused = document.activeElement;
        if (!isMouse || !(focused instanceof HTMLElement)) return;
        if (focused.matches(controls) && !focused.closest('#pane, dialog')) focused.blur();
    };
    addEventListener('pointerdown', () => (isMouse = true), true);
    addEventListener('keydown', () => (isMouse = false), true);
    addEventListener('click', () => dropFocus('button, input'));
    addEventListener('change', () => dropFocus('select'));
}

/** @param {KeyboardEvent} event */
function handleFunctionKey({ key, shiftKey, altKey }) {
    if (key === 'F8' && shiftKey) move('Continue', true);
    else if (key === 'F8') togglePause();
    else if (key === 'F10' && pane.tool) step('over', altKey);
    else if (key === 'F11' && pane.tool) step(shiftKey ? 'out' : 'into', altKey);
    else return false;
    return true;
}

/** @param {KeyboardEvent} event */
function isTakenByFocus({ target, key }) {
    if (!(target instanceof Element)) return false;
    if (target.matches('input:not([type=range], [type=checkbox]), select')) return true;
    if (key === ' ') return target.matches('button, [type=checkbox]');
    if (key === 'Enter') return target.matches('button, [type=checkbox], #pane *');
    return /^(Arrow|Page)/.test(key) && target.matches('input, #pane *, #notices *');
}

/** @param {KeyboardEvent} event */
function handlePlainKey({ key, code, repeat, altKey }) {
    const name = /^\d$/.test(key) ? key : remoteKeys[key.toLowerCase()];
    if (key in actions) {
        if (!repeat || key !== ' ') actions[key]();
        return true;
    }

    if (altKey || !machine.setup.remoteKeys.includes(name)) return false;
    if (!repeat) {
        heldBy = code;
        pressKey(name, false);
    }

    return true;
}

/** @param {number} direction */
function cycleTools(direction) {
    const available = tools.filter(tool => machine.setup.hasPeripherals || !tool.needsPeripherals);
    const ids = ['tv', ...available.map(tool => tool.id)];
    const current = ids.indexOf(pane.tool?.id ?? 'tv');
    showTool(ids[(current + direction + ids.length) % ids.length]);
}
