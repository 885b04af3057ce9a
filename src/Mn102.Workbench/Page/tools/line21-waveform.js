// The plot of a caption line, in SVG: samples go across, and the converter's codes go up.

import { h } from '../ui/dom.js';
import { bytesOf, hex } from '../ui/format.js';
import { hasOddParity } from './cea608.js';

/** @import {SampleRange, SlicerPoint, SlicerTrace} from '../protocol.js' */

/** @typedef {{codes: Uint8Array, highest: number, x(sample: number): number, y(code: number): number}} Scale */

const plot = { left: 40, right: 850, top: 54, bottom: 268, width: 870, height: 336 };
const samplesPerMicrosecond = 12;
const microsecondsPerMark = 10;

/** @param {SlicerTrace} trace */
export function waveform(trace) {
    const scale = scaleFor(bytesOf(trace.codes));
    const bits = trace.points.filter(point => point.kind === 'data');
    const bitsText = bits.map(bit => Number(bit.isHigh)).join('') || 'missing';
    const signal = Array.from(scale.codes, (code, sample) => `${scale.x(sample)} ${scale.y(code)}`).join('L');
    const sliceY = scale.y(trace.level);
    const markers = trace.points.map(point => marker(scale, point, trace.level));
    const svg = h(
        'svg',
        {
            viewBox: `0 0 ${plot.width} ${plot.height}`,
            role: 'img',
            'aria-label': `Line 21, sliced at ${trace.level}. Its bits are ${bitsText}.`,
        },
        gridLines(scale),
        timeMarks(scale),
        windowBand(scale, 'CRI1: level', trace.levelWindow, 18),
        windowBand(scale, 'CRI2: phase', trace.phaseWindow, 38),
        windowBand(scale, 'DATA', trace.dataWindow, 18),
        h('path.signal', { d: `M${signal}` }),
        h('path.slice', { d: `M${plot.left} ${sliceY}H${plot.right}` }),
        h('text.slice-label', { x: plot.left + 4, y: sliceY - 6 }, `slice ${trace.level}`),
        h('g', null, markers),
        bits.length >= 8 ? [byteBrace(scale, bits.slice(0, 8), trace.data & 0xff)] : [],
        bits.length >= 16 ? [byteBrace(scale, bits.slice(8, 16), (trace.data >> 8) & 0xff)] : [],
    );
    return h('div.waveform', null, svg);
}

/**
 * @param {Uint8Array} codes
 * @returns {Scale}
 */
function scaleFor(codes) {
    const highest = Math.max(...codes) > 192 ? 256 : 192;
    const rounded = (/** @type {number} */ value) => Number(value.toFixed(1));
    return {
        codes,
        highest,
        x: sample => rounded(plot.left + (sample / codes.length) * (plot.right - plot.left)),
        y: code => rounded(plot.bottom - (code / highest) * (plot.bottom - plot.top)),
    };
}

/** @param {Scale} scale */
function gridLines({ highest, y }) {
    const codes = [0, 64, 128, 192, 256].filter(code => code <= highest);
    return codes.map(code =>
        h(
            'g.grid',
            null,
            h('path', { d: `M${plot.left} ${y(code)}H${plot.right}` }),
            h('text.end', { x: plot.left - 7, y: y(code) + 3 }, code),
        ),
    );
}

/** @param {Scale} scale */
function timeMarks({ codes, x }) {
    const count = Math.ceil(codes.length / samplesPerMicrosecond / microsecondsPerMark);
    return Array.from({ length: count }, (_, index) => {
        const time = microsecondsPerMark * index;
        const text = time === 0 ? '0' : `${time} µs`;
        return h('text.middle', { x: x(time * samplesPerMicrosecond), y: plot.bottom + 14 }, text);
    });
}

/**
 * @param {Scale} scale
 * @param {string} name
 * @param {SampleRange} window
 * @param {number} top Where the name stands.
 */
function windowBand({ codes, x }, name, { start, end }, top) {
    const left = x(Math.min(start, codes.length));
    const right = x(Math.min(end, codes.length));
    return h(
        'g.band',
        null,
        h('rect', { x: left, y: top + 4, width: Math.max(right - left, 0), height: plot.bottom - top - 4 }),
        h('path', { d: `M${left} ${top + 4}H${right}` }),
        h('text', { x: left, y: top }, name),
    );
}

/**
 * @param {Scale} scale
 * @param {SlicerPoint} point
 * @param {number} sliceLevel
 */
function marker({ codes, x, y }, { at, kind, isHigh }, sliceLevel) {
    const isBit = kind === 'data' || kind === 'start';
    const level = kind === 'rise' ? sliceLevel : codes[at];
    return h(
        'g.point',
        { class: kind },
        h('circle', { cx: x(at), cy: y(level), r: isBit ? 3.5 : 2.5 }),
        isBit && h('text.middle', { x: x(at), y: plot.bottom + 34 }, kind === 'start' ? 'S' : Number(isHigh)),
    );
}

/**
 * @param {Scale} scale
 * @param {SlicerPoint[]} bits The byte's eight.
 * @param {number} byte
 */
function byteBrace({ x }, bits, byte) {
    const left = x(bits[0].at) - 8;
    const right = x(bits[7].at) + 8;
    const isGood = hasOddParity(byte);
    const text = `${hex(byte, 2)}, parity ${isGood ? 'good' : 'bad'}`;
    return h(
        'g.byte-brace',
        { class: !isGood && 'bad' },
        h('path', { d: `M${left} ${plot.bottom + 38}v5H${right}v-5` }),
        h('text.middle', { x: (left + right) / 2, y: plot.bottom + 57 }, text),
    );
}
