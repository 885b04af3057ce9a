// The remote control: laid out like a real one if it has the usual keys, and otherwise as a list.

import { machine } from '../connection.js';
import { byId, h, render } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { keyButton } from './keys.js';

/** @import {Children} from '../ui/dom.js' */

let drawnGeneration = -1;

export function drawRemote() {
    const { remoteKeys, generation } = machine.setup;
    if (generation === drawnGeneration) return;
    drawnGeneration = generation;

    /** @type {string[]} */
    const placed = [];
    const key = (/** @type {string} */ name, /** @type {Children} */ face = name) => {
        placed.push(name);
        return keyButton(name, false, face);
    };
    const rocker = (/** @type {string} */ legend, /** @type {Children} */ up, /** @type {Children} */ down) =>
        h('div.rocker', null, up, h('span', { 'aria-hidden': true }, legend), down);
    const digits = [...'123456789', 'last', '0', 'info'].map(name => key(name));
    const television = [
        h('div.top', null, key('power', icon('power')), key('input'), key('cc')),
        h('div.digits', null, digits),
        h(
            'div.rockers',
            null,
            rocker('vol', key('volume-up', icon('plus')), key('volume-down', icon('minus'))),
            key('mute', icon('mute')),
            rocker('ch', key('channel-up', icon('up')), key('channel-down', icon('down'))),
        ),
        h(
            'div.ring',
            null,
            key('up', icon('up')),
            key('left', icon('left')),
            key('ok'),
            key('right', icon('right')),
            key('down', icon('down')),
        ),
        h('div.bottom', null, key('menu'), key('return')),
    ];

    // A remote from a file has whatever keys the file names.
    const isTelevision = placed.length === remoteKeys.length && placed.every(name => remoteKeys.includes(name));
    byId('remote').hidden = remoteKeys.length === 0;
    byId('hints').hidden = remoteKeys.length === 0;
    const plainButtons = remoteKeys.map(name => keyButton(name, false, name));
    render(byId('remote'), h('div.emitter'), isTelevision ? television : h('div.other', null, plainButtons));
}
