// A logic analyser for any pins. It needs no trigger: the server replays whatever part of the history is looked at.

import { fetchView, machine } from '../connection.js';
import { ticksPerSecond } from '../protocol.js';
import { iconButton, menu } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { clamp, clock, duration, scaled } from '../ui/format.js';
import { redraw, reload, withReload } from '../ui/pane.js';

/** @import {Props} from '../ui/dom.js' */
/** @import {LogicChannel, LogicClock, LogicView} from '../protocol.js' */

const mostPins = 12;
const mostColumns = 4096;
const divisions = 10;
const letterWidth = 7;
const labelPadding = 8;
const longestSpanWithWords = ticksPerSecond / 100;

/** From 1 µs to 2 s, in steps of 1, 2 and 5. */
const spans = Array.from({ length: 20 }, (_, step) => {
    const decade = 10 ** Math.floor(step / 3);
    return (ticksPerSecond / 1e6) * [1, 2, 5][step % 3] * decade;
});

/** @type {LogicView} */
let logic;
let pins = ['P00', 'P01', 'P02', 'P15', 'P55', 'P54'];
let span = ticksPerSecond / 2;

/** Null to follow the machine. */
let end = /** @type {number | null} */ (null);
let columns = 700;

/** Where the pointer is across the traces, from 0 to 1. */
let pointer = /** @type {number | null} */ (null);

export function forgetWindow() {
    end = null;
}

export async function loadAnalyser() {
    logic = await fetchView('logic', { pins, span, end, columns });
}

/**
 * @param {number} from
 * @param {number} to
 * @param {string[]} needed The pins to show it on.
 */
export function showTimeSpan(from, to, needed) {
    pins = [...needed.filter(pin => !pins.includes(pin)), ...pins].slice(0, mostPins);
    span = spans.find(each => each > 1.05 * (to - from)) ?? spans[spans.length - 1];
    end = Math.round((from + to + span) / 2);
    reload();
}

export function analyser() {
    const names = h('div.channel-names', null, logic.channels.map(channelName));
    return [toolbar(), h('div.analyser', null, names, traces())];
}

function toolbar() {
    const hint = pointer === null ? 'Drag to move, and turn the wheel to zoom' : clock(tickAt(pointer), 6);
    const follow = {
        'aria-pressed': end === null,
        title: 'Keep the right edge at the present',
        onclick: withReload(toggleFollowing),
    };
    return h(
        'div.toolbar',
        null,
        pinMenu(),
        h('span.spacer'),
        h('span.quiet', null, hint),
        iconButton('minus', 'Zoom out', () => zoom(1), { disabled: span === spans.at(-1) }),
        h('span.span', { title: 'The width of the view' }, duration(span)),
        iconButton('plus', 'Zoom in', () => zoom(-1), { disabled: span === spans[0] }),
        h('button', follow, 'Follow'),
    );
}

/** @param {number} position Across the traces, from 0 to 1. */
function tickAt(position) {
    return Math.max(0, logic.from + position * (logic.end - logic.from));
}

function pinMenu() {
    const unused = pins.length < mostPins ? machine.setup.pins.filter(pin => !pins.includes(pin.name)) : [];

    /** @type {[string, string][]} */
    const options = unused.map(({ name, functions }) => [name, `${name} ${functions.join(', ')}`]);
    const add = withReload((/** @type {string} */ pin) => {
        if (pin) pins.push(pin);
    });
    return menu('Add a pin', [['', 'Add a pin'], ...options], '', add);
}

function traces() {
    /** @type {Props} */
    const props = {
        tabindex: 0,
        role: 'application',
        'aria-label': 'Waveforms. Left and right move, and up and down zoom.',
        onwheel: event => {
            event.preventDefault();
            if (event.deltaY !== 0) zoom(Math.sign(event.deltaY), pointer);
        },
        onpointerdown: event => event.currentTarget.setPointerCapture(event.pointerId),
        onpointermove: onPointerMove,
        onpointerleave: withReload(() => (pointer = null)),
        onkeydown: onKey,
        after: fitColumns,
    };
    const cursor = pointer !== null && h('span.cursor', { style: `left: ${100 * pointer}%` });
    return h('div.traces', props, ruler(), logic.channels.map(trace), cursor);
}

/** @param {HTMLElement} element */
function fitColumns(element) {
    const fitting = clamp(element.clientWidth, 1, mostColumns);
    if (fitting === columns) return;
    columns = fitting;
    reload();
}

function ruler() {
    const ticksBeforeEnd = (/** @type {number} */ mark) => ((logic.end - logic.from) * (divisions - mark)) / divisions;
    const marks = [0, 2, 4, 6, 8].map(mark => h('span', null, `−${duration(ticksBeforeEnd(mark))}`));
    const endsNow = logic.end >= machine.status.now || end === null;
    return h('div.ruler', null, marks, h('span.edge', null, endsNow ? 'now' : clock(logic.end, 6)));
}

function toggleFollowing() {
    end = end === null ? logic.end : null;
}

/**
 * @param {number} steps
 * @param {number | null} [pointed] Where the pointer is, from 0 to 1.
 */
function zoom(steps, pointed = null) {
    const next = spans[clamp(spans.indexOf(span) + steps, 0, spans.length - 1)];
    const shift = (1 - zoomCentre(pointed)) * (next - span);
    span = next;
    pan(shift);
}

/**
 * The position that stays in its place, from 0 to 1. While the traces move by themselves, the pointer does not count.
 * @param {number | null} pointed
 */
function zoomCentre(pointed) {
    const isFollowing = end === null;
    if (pointed !== null && !(isFollowing && machine.status.isRunning)) return pointed;
    return isFollowing ? 1 : 0.5;
}

/** @param {number} ticks */
function pan(ticks) {
    const { now, start } = machine.status;
    const wanted = Math.round((end ?? now) + ticks);
    end = wanted >= now ? null : Math.max(wanted, start);
    reload();
}

/** @param {PointerEvent & {currentTarget: HTMLElement}} event */
function onPointerMove({ currentTarget, clientX, buttons }) {
    const { left, width } = currentTarget.getBoundingClientRect();
    const before = pointer;
    pointer = clamp((clientX - left) / width, 0, 1);
    if (buttons === 1 && before !== null) pan((before - pointer) * span);
    else redraw();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
    if (event.key === 'ArrowLeft') pan(-span / divisions);
    else if (event.key === 'ArrowRight') pan(span / divisions);
    else if (event.key === 'ArrowUp') zoom(-1);
    else if (event.key === 'ArrowDown') zoom(1);
    else return;
    event.preventDefault();
}

/** @param {LogicChannel} channel */
function channelName({ pin, clock: periodic }) {
    const functions = machine.setup.pins.find(each => each.name === pin)?.functions ?? [];
    const remove = withReload(() => (pins = pins.filter(each => each !== pin)));
    return h(
        'div',
        { key: pin },
        h(
            'span',
            { title: functions.join(', ') },
            h('strong', null, pin),
            ` ${functions[0] ?? ''}`,
            periodic && h('small', null, clockText(periodic)),
        ),
        iconButton('close', `Remove ${pin}`, remove),
    );
}

/** @param {LogicClock} clock */
function clockText({ period, high }) {
    return `${scaled(ticksPerSecond / period, 'Hz')}, ${Math.round((100 * high) / period)}%`;
}

/** @param {LogicChannel} channel */
function trace(channel) {
    const { pin, levels } = channel;
    const paths = Object.entries(pathsOf(levels)).map(([name, d]) => h('path', { class: name, d }));
    const svg = h(
        'svg',
        { viewBox: `0 0 ${levels.length} 32`, preserveAspectRatio: 'none', 'aria-hidden': true },
        paths,
    );
    return h('div.trace', { 'data-pin': pin }, svg, wordLabels(channel));
}

/**
 * The SVG paths of a trace, by their class. A column is one unit wide.
 * @param {string} levels
 */
function pathsOf(levels) {
    const top = 6;
    const bottom = 26;

    /** @type {Record<string, number>} */
    const heights = { 1: top, z: (top + bottom) / 2, 0: bottom };
    const paths = { line: '', fill: '', floating: '', busy: '' };
    for (const { 0: run, index: from } of levels.matchAll(/(.)\1*/g)) {
        const level = run[0];
        const to = from + run.length;
        const block = `M${from} ${top}H${to}V${bottom}H${from}z`;
        const horizontal = `M${from - 0.5} ${heights[level]}H${to + 0.5}`;
        if (level === 'x' && run.length > 1) paths.busy += block;
        else if (level === 'x') paths.line += `M${from + 0.5} ${top}V${bottom}`;
        else if (level === 'z') paths.floating += horizontal;
        else if (level !== '?') paths.line += horizontal;
        if (level === '1') paths.fill += block;
    }

    return paths;
}

/**
 * The I2C words that there is room for.
 * @param {LogicChannel} channel
 */
function wordLabels({ levels, words }) {
    if (span > longestSpanWithWords) return [];
    const labels = [];
    let takenUpTo = -Infinity;
    for (const { tick, text } of words) {
        const right = ((tick - logic.from) / (logic.end - logic.from)) * levels.length;
        const width = letterWidth * text.length + labelPadding;
        if (right - width < takenUpTo) continue;
        takenUpTo = right;
        labels.push(h('span.word-label', { style: `left: ${(100 * right) / levels.length}%` }, text));
    }

    return labels;
}
