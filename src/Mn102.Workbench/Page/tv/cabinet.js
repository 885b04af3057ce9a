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
const layers = [
    { name: 'Text', title: 'The text layer' },
    { name: 'Graphics', title: 'The graphics layer' },
    { name: 'Cursor', title: 'The cursor' },
    { name: 'Colour', title: 'The colour background, COLB' },
    { name: 'Video', title: 'The programme' },
];

/** @type {Record<string, Children>} */
const faces = {
    power: icon('power'),
    'channel-up': 'ch+',
    'channel-down': 'ch−',
    'volume-up': 'vol+',
    'volume-down': 'vol−',
};

export function drawCabinet() {
    const { status, setup } = machine;
    screen.ariaLabel = `The screen${status.screenText.length > 0 ? ': ' : ''}${status.screenText.join(', ')}`;
    render(
        byId('front'),
        h('span.badge', null, setup.chip),
        h('div.indicators', null, status.leds.map(led), status.levels.map(level)),
        h(
            'div.front-keys',
            { role: 'group', 'aria-label': 'Front keys' },
            setup.frontKeys.map(key => keyButton(key, true, faces[key] ?? key)),
        ),
    );
    render(byId('layers'), setup.hasPeripherals && layers.map(layerSwitch));
}

/**
 * @param {{name: string, title: string}} layer
 * @param {number} bit
 */
function layerSwitch({ name, title }, bit) {
    const { hiddenLayers } = machine.status;
    const toggle = () => sendCommand('hide', { layers: hiddenLayers ^ (1 << bit) });
    return h('button', { 'aria-pressed': (hiddenLayers & (1 << bit)) === 0, title, onclick: toggle }, name);
}

/**
 * The reference board's relay is its power lamp.
 * @param {LedInfo} lamp
 */
function led({ name, isLit }) {
    const label = name === 'relay' ? 'power' : name;
    return h(
        'span.indicator',
        { role: 'img', 'aria-label': `${capitalised(label)} lamp: ${isLit ? 'on' : 'off'}`, title: name },
        h('span.led', { 'data-name': name, class: isLit && 'lit' }),
        h('span.legend', null, label),
    );
}

/** @param {FilterInfo} filter */
function level({ name, volts }) {
    const text = `${volts.toFixed(2)} V`;
    return h(
        'span.indicator',
        {
            role: 'meter',
            'aria-label': `${capitalised(name)} level`,
            title: `${name}: ${text}`,
            'aria-valuemin': 0,
            'aria-valuemax': supplyVolts,
            'aria-valuenow': volts.toFixed(3),
            'aria-valuetext': text,
        },
        h('span.level', { style: `--level: ${(100 * volts) / supplyVolts}%` }),
        h('span.legend', null, name),
    );
}
