// What is around the picture: the front panel, and the switches of the layers.

import { machine, sendCommand } from '../connection.js';
import { byId, h, render } from '../ui/dom.js';
import { capitalised } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { keyButton } from './keys.js';
import { screen } from './screen.js';

/** @import {FilterInfo, LedInfo} from '../protocol.js' */
/** @import {Children} from '../ui/dom.js' */

const supplyVolts = 3.3;

/** In the order of their bits. */
const layers = ['Text', 'Graphics', 'Cursor', 'Colour', 'Video'];
const layerTitles = ['The text layer', 'The graphics layer', 'The cursor', 'The colour background, COLB', 'The programme'];

/** @type {Record<string, Children>} */
const faces = { power: icon('power'), 'channel-up': 'ch+', 'channel-down': 'ch−', 'volume-up': 'vol+', 'volume-down': 'vol−' };

export function drawCabinet() {
    const { status, setup } = machine;
    screen.ariaLabel = `The screen${status.screenText.length > 0 ? ': ' : ''}${status.screenText.join(', ')}`;
    render(byId('front'),
        h('span.badge', null, setup.chip),
        h('div.indicators', null, status.leds.map(led), status.levels.map(level)),
        h('div.front-keys', { role: 'group', 'aria-label': 'Front keys' },
            setup.frontKeys.map(key => keyButton(key, true, faces[key] ?? key))));
    render(byId('layers'), setup.hasPeripherals && layers.map((name, bit) => h('button', {
        'aria-pressed': (status.hiddenLayers & (1 << bit)) === 0,
        title: layerTitles[bit],
        onclick: () => sendCommand('hide', { layers: status.hiddenLayers ^ (1 << bit) }),
    }, name)));
}

/**
 * The reference board's relay is its power lamp.
 * @param {LedInfo} lamp
 */
function led({ name, isLit }) {
    const label = name === 'relay' ? 'power' : name;
    return h('span.indicator', { role: 'img', 'aria-label': `${capitalised(label)} lamp: ${isLit ? 'on' : 'off'}`, title: name },
        h('span.led', { 'data-name': name, class: isLit && 'lit' }), h('span.legend', null, label));
}

/** @param {FilterInfo} filter */
function level({ name, volts }) {
    const text = `${volts.toFixed(2)} V`;
    return h('span.indicator', {
        role: 'meter', 'aria-label': `${capitalised(name)} level`, title: `${name}: ${text}`,
        'aria-valuemin': 0, 'aria-valuemax': supplyVolts, 'aria-valuenow': volts.toFixed(3), 'aria-valuetext': text,
    }, h('span.level', { style: `--level: ${(100 * volts) / supplyVolts}%` }), h('span.legend', null, name));
}
