// The caption line as a decoder's converter saw it, with the slice level and the points at which it took its bits.

import { fetchView, machine, sendCommand } from '../connection.js';
import { buttonGroup, definitionList, panel, placeholder } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { clock, hex } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { withReload } from '../ui/pane.js';
import { idlePair, meaningOf } from './cea608.js';
import { waveform } from './line21-waveform.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {Line21View, SlicerTrace} from '../protocol.js' */

/** @type {[number, string][]} */
const decoders = [
    [0, 'Decoder 0'],
    [1, 'Decoder 1'],
];

/** @type {[number, string][]} */
const fields = [
    [1, 'Field 1'],
    [2, 'Field 2'],
];

/** @type {Line21View} */
let data;
let decoder = 0;
let field = 1;

/** @type {Tool} */
export const line21Tool = {
    id: 'line21',
    title: 'Line 21',
    needsPeripherals: true,
    interval: 50,
    async load() {
        data = await fetchView('line21', { decoder, field });
    },
    view() {
        const { trace, problem, pairs } = data;
        return [
            toolbar(),
            trace ? waveform(trace) : placeholder('warning', 'No caption line', problem ?? ''),
            trace && panel('Slicer', h('span.quiet', null, `at ${clock(trace.tick)}`), summary(trace)),
            trace && panel('Last pairs', h('span.quiet', null, 'oldest first'), pairList(pairs)),
        ];
    },
};

function toolbar() {
    const { captions } = machine.setup;
    const chooseDecoder = withReload((/** @type {number} */ number) => (decoder = number));
    const chooseField = withReload((/** @type {number} */ number) => (field = number));
    const repeat = { title: 'This begins a new history', onclick: () => sendCommand('repeatCaptions') };
    return h(
        'div.toolbar',
        null,
        buttonGroup('Decoder', decoders, decoder, chooseDecoder),
        buttonGroup('Field', fields, field, chooseField),
        h('span.spacer'),
        h('span.quiet.file-name', null, captions ?? 'No captions: drop an SCC file on the page'),
        captions !== null && h('button', repeat, icon('reset'), 'Send again'),
    );
}

/** @param {number[]} pairs */
function pairList(pairs) {
    if (pairs.length === 0) return h('p.hint', null, 'No start bit has been found lately.');
    return h('ol.pairs', null, pairs.map(pairItem));
}

/** @param {number} pair */
function pairItem(pair) {
    const bytes = hex(pair & 0xff, 2) + hex(pair >> 8, 2);
    return h('li', { class: pair === idlePair && 'idle' }, h('strong', null, meaningOf(pair)), h('span', null, bytes));
}

/** @param {SlicerTrace} trace */
function summary({ level, highest, lowest, hasStartBit, isLocked, data: pair }) {
    return definitionList([
        ['CAPDATA', hasStartBit ? `${hex(pair, 4)} (${meaningOf(pair)})` : hex(pair, 4)],
        ['SBFLAG', hasStartBit ? '1, start bit found' : '0, no start bit'],
        ['HLOCK', isLocked ? '1, in step' : '0, not in step'],
        ['SLICE', String(level)],
        ['MAXMIN', `${highest} and ${lowest}`],
    ]);
}
