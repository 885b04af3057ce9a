// The caption line as a decoder's converter saw it, with the slice level and the points at which it took its bits.

import { fetchView, machine, sendCommand } from '../connection.js';
import { buttonGroup, definitionList, panel, placeholder } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { bytesOf, clock, hex } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { withReload } from '../ui/pane.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {Line21View, SampleRange, SlicerTrace} from '../protocol.js' */

const plot = { left: 40, right: 850, top: 54, bottom: 268, width: 870, height: 336 };
const samplesPerMicrosecond = 12;

/** The second bytes of CEA-608's commands, from 0x20 on. */
const commands = ['RCL', 'BS', 'AOF', 'AON', 'DER', 'RU2', 'RU3', 'RU4', 'FON', 'RDC', 'TR', 'RTD', 'EDM', 'CR', 'ENM', 'EOC'];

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
        const { captions } = machine.setup;
        return [
            h('div.toolbar', null,
                buttonGroup('Decoder', [[0, 'Decoder 0'], [1, 'Decoder 1']], decoder, withReload(number => (decoder = number))),
                buttonGroup('Field', [[1, 'Field 1'], [2, 'Field 2']], field, withReload(number => (field = number))),
                h('span.spacer'),
                h('span.quiet.file-name', null, captions ?? 'No captions: drop an SCC file on the page'),
                captions !== null && h('button', { title: 'This begins a new history', onclick: () => sendCommand('repeatCaptions') },
                    icon('reset'), 'Send again')),
            trace ? waveform(trace) : placeholder('warning', 'No caption line', problem ?? ''),
            trace && panel('Slicer', h('span.quiet', null, `at ${clock(trace.tick)}`), summary(trace)),
            trace && panel('Last pairs', h('span.quiet', null, 'oldest first'), pairs.length === 0
                ? h('p.hint', null, 'No start bit has been found lately.')
                : h('ol.pairs', null, pairs.map(pair => h('li', { class: pair === 0x8080 && 'idle' },
                    h('strong', null, meaningOf(pair)), h('span', null, hex(pair & 0xFF, 2) + hex(pair >> 8, 2)))))),
        ];
    },
};

/** @param {number} byte */
function hasOddParity(byte) {
    return byte.toString(2).replaceAll('0', '').length % 2 === 1;
}

/** @param {number} pair The first byte is the low one. */
function meaningOf(pair) {
    const [first, second] = [pair & 0x7F, (pair >> 8) & 0x7F];
    if (!hasOddParity(pair & 0xFF) || !hasOddParity(pair >> 8)) return 'parity';
    if (first === 0 && second === 0) return 'idle';
    if (first === 0 || first >= 0x20) return String.fromCharCode(...[first, second].filter(code => code >= 0x20)).replaceAll(' ', '␣');
    if (first < 0x10) return 'XDS';
    if (second >= 0x40) return 'PAC';
    const group = first & 7;
    if (group === 4 || group === 5) return commands[second - 0x20] ?? '?';
    return group === 7 && second < 0x24 ? 'tab' : group === 2 || group === 3 || (group === 1 && second >= 0x30) ? 'sign' : 'style';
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

/** @param {SlicerTrace} trace */
function waveform(trace) {
    const codes = bytesOf(trace.codes);
    const highest = Math.max(...codes) > 192 ? 256 : 192;
    const x = (/** @type {number} */ sample) => Number((plot.left + (sample / codes.length) * (plot.right - plot.left)).toFixed(1));
    const y = (/** @type {number} */ code) => Number((plot.bottom - (code / highest) * (plot.bottom - plot.top)).toFixed(1));
    const band = (/** @type {string} */ name, /** @type {SampleRange} */ { start, end }, /** @type {number} */ top) => {
        const [from, to] = [x(Math.min(start, codes.length)), x(Math.min(end, codes.length))];
        return h('g.band', null,
            h('rect', { x: from, y: top + 4, width: Math.max(to - from, 0), height: plot.bottom - top - 4 }),
            h('path', { d: `M${from} ${top + 4}H${to}` }), h('text', { x: from, y: top }, name));
    };
    const bits = trace.points.filter(point => point.kind === 'data');
    const times = Array.from({ length: Math.ceil(codes.length / samplesPerMicrosecond / 10) }, (_, index) => 10 * index);
    return h('div.waveform', null, h('svg', {
        viewBox: `0 0 ${plot.width} ${plot.height}`,
        role: 'img',
        'aria-label': `Line 21, sliced at ${trace.level}. Its bits are ${bits.map(bit => Number(bit.isHigh)).join('') || 'missing'}.`,
    },
    [0, 64, 128, 192, 256].filter(code => code <= highest).map(code => h('g.grid', null,
        h('path', { d: `M${plot.left} ${y(code)}H${plot.right}` }), h('text.end', { x: plot.left - 7, y: y(code) + 3 }, code))),
    times.map(time => h('text.middle', { x: x(time * samplesPerMicrosecond), y: plot.bottom + 14 }, time === 0 ? '0' : `${time} µs`)),
    band('CRI1: level', trace.levelWindow, 18), band('CRI2: phase', trace.phaseWindow, 38), band('DATA', trace.dataWindow, 18),
    h('path.signal', { d: `M${Array.from(codes, (code, sample) => `${x(sample)} ${y(code)}`).join('L')}` }),
    h('path.slice', { d: `M${plot.left} ${y(trace.level)}H${plot.right}` }),
    h('text.slice-label', { x: plot.left + 4, y: y(trace.level) - 6 }, `slice ${trace.level}`),
    h('g', null, trace.points.map(({ at, kind, isHigh }) => h('g.point', { class: kind },
        h('circle', { cx: x(at), cy: y(kind === 'rise' ? trace.level : codes[at]), r: kind === 'idle' || kind === 'rise' ? 2.5 : 3.5 }),
        (kind === 'data' || kind === 'start')
            && h('text.middle', { x: x(at), y: plot.bottom + 34 }, kind === 'start' ? 'S' : Number(isHigh))))),
    [0, 1].filter(index => bits.length >= 8 * (index + 1)).map(index => {
        const [from, to, byte] = [x(bits[8 * index].at) - 8, x(bits[8 * index + 7].at) + 8, (trace.data >> (8 * index)) & 0xFF];
        return h('g.byte-brace', { class: !hasOddParity(byte) && 'bad' },
            h('path', { d: `M${from} ${plot.bottom + 38}v5H${to}v-5` }),
            h('text.middle', { x: (from + to) / 2, y: plot.bottom + 57 },
                `${hex(byte, 2)}, parity ${hasOddParity(byte) ? 'good' : 'bad'}`));
    })));
}
