// What the keys do: in full in a dialog, and the first few beside the remote.

import { iconButton } from '../ui/controls.js';
import { byId, h, render } from '../ui/dom.js';

/** @typedef {[string, string][]} Keys Each has its keys, with spaces between them, and what they do. */

/** @type {Record<string, Keys>} */
const groups = {
    Remote: [
        ['+ −', 'Volume'],
        ['PgUp PgDn', 'Channel'],
        ['M', 'Menu'],
        ['↑ ↓ ← →', 'Move'],
        ['Enter', 'OK'],
        ['Backspace', 'Return'],
        ['0–9', 'Digits'],
        ['C', 'Captions'],
        ['U', 'Mute'],
        ['I', 'Info'],
        ['V', 'Input'],
        ['L', 'Last channel'],
        ['P', 'Power'],
    ],
    Time: [
        ['Space F8', 'Run or pause'],
        ['Shift+F8', 'Run backwards'],
        [', .', 'One field back or on'],
        ['[ ]', 'The view before or after'],
    ],
    Code: [
        ['F10', 'Step over'],
        ['F11', 'Step into'],
        ['Shift+F11', 'Step out'],
        ['Alt', 'With those: backwards'],
        ['F9', 'Breakpoint on the line'],
        ['Enter', 'Run to the line'],
    ],
};

export function showHelp() {
    const dialog = /** @type {HTMLDialogElement} */ (byId('help'));
    render(
        dialog,
        h(
            'header',
            null,
            h('h2', { id: 'help-title' }, 'Keyboard'),
            iconButton('close', 'Close', () => dialog.close(), { keys: 'Esc' }),
        ),
        h(
            'div.columns',
            null,
            Object.entries(groups).map(([title, keys]) => h('section', null, h('h3', null, title), list(keys))),
        ),
        h(
            'p.quiet',
            null,
            'The remote takes the keys unless you are typing, or working in a view that has a use for them.',
        ),
    );
    dialog.showModal();
}

export function drawHints() {
    render(
        byId('hints'),
        h('h2', null, 'Try it'),
        h(
            'p',
            null,
            'The remote sends infrared frames to the chip, and the firmware draws all that you see over the programme.',
        ),
        list([...groups.Remote.slice(0, 4), ['Space', 'Pause'], ['?', 'All keys']]),
        h('p', null, 'Drop firmware, captions or a picture on the page. Drag the slider to go back in time.'),
    );
}

/** @param {Keys} keys */
function list(keys) {
    const keycaps = (/** @type {string} */ names) => names.split(' ').map(name => h('kbd', null, name));
    const rows = keys.map(([names, meaning]) => h('div', null, h('dt', null, keycaps(names)), h('dd', null, meaning)));
    return h('dl.keys', null, rows);
}
