// What lies over the picture: the reason for a stop, a way to show hidden layers, and whatever a tool puts there.

import { machine, sendCommand } from '../connection.js';
import { byId, h, render } from '../ui/dom.js';
import { lineText } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { pane } from '../ui/pane.js';
import { codeTool, showCode } from './code.js';

/** @import {Children} from '../ui/dom.js' */

/** What the present tool lays over the picture. */
export const overlay = { content: /** @type {Children} */ (null) };

export function drawOverlay() {
    const { reasons, hiddenLayers } = machine.status;
    render(
        byId('overlay'),
        h('div', null, overlay.content),
        hiddenLayers !== 0 && !pane.tool && showLayersButton(),
        reasons.length > 0 && pane.tool !== codeTool && stopReason(),
    );
}

function showLayersButton() {
    return h('button.unhide', { onclick: () => sendCommand('hide', { layers: 0 }) }, icon('eye'), 'Show all layers');
}

function stopReason() {
    const { reasons, place } = machine.status;
    return h(
        'div.reason',
        { role: 'status' },
        h('span', null, reasons.join('; ')),
        h('button.link', { onclick: () => showCode(place) }, lineText(place)),
    );
}
