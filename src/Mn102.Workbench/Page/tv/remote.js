import { machine } from '../connection.js';
import { byId, h, render } from '../ui/dom.js';
import { icon } from '../ui/icons.js';
import { keyButton } from './keys.js';

/** @import {Children} from '../ui/dom.js' */

let drawnFor = -1;

export function drawRemote() {
    const { remoteKeys, generation } = machine.setup;
    if (generation === drawnFor) return;
    drawnFor = generation;

    /** @type {string[]} */
    const placed = [];
    const key = (/** @type {string} */ name, /** @type {Children} */ face = name) => {
        placed.push(name);
        return keyButton(name, false, face);
    };
    const rocker = (/** @type {string} */ legend, /** @type {Children} */ up, /** @type {Children} */ down) =>
        h('div.rocker', null, up, h('span', { 'aria-hidden': true }, legend), down);
    const television = [
        h('div.top', null, key('power', icon('power')), key('input'), key('cc')),
        h('div.digits', null, [...'123456789', 'last', '0', 'info'].map(name => key(name))),
        h('div.rockers', null,
            rocker('vol', key('volume-up', icon('plus')), key('volume-down', icon('minus'))),
            key('mute', icon('mute')),
            rocker('ch', key('channel-up', icon('up')), key('channel-down', icon('down')))),
        h('div.ring', null,
            key('up', icon('up')), key('left', icon('left')), key('ok'), key('right', icon('right')), key('down', icon('down'))),
        h('div.bottom', null, key('menu'), key('return')),
    ];

    // A remote from a file has whatever keys the file names.
    const isTelevision = placed.length === remoteKeys.length && placed.every(name => remoteKeys.includes(name));
    byId('remote').hidden = byId('hints').hidden = remoteKeys.length === 0;
    render(byId('remote'), h('div.emitter'), isTelevision ? television : h('div.other', null, remoteKeys.map(name => key(name))));
}
