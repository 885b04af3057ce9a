// A logic analyser for any pins. It needs no trigger: the server replays whatever part of the history is looked at.

import { fetchView, machine } from '../connection.js';
import { ticksPerSecond } from '../protocol.js';
import { iconButton, menu } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { clamp, clock, duration, scaled } from '../ui/format.js';
import { redraw, reload, withReload } from '../ui/pane.js';

/** @import {LogicChannel, LogicView} from '../protocol.js' */

const mostPins = 12;
const divisions = 10;
const letterWidth = 7;

/** From 1 µs to 2 s, in steps of 1, 2 and 5. */
const spans = Array.from({ length: 20 }, (_, step) => (ticksPerSecond / 1e6) * [1, 2, 5][step % 3] * 10 ** Math.floor(step / 3));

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
    const unused = machine.setup.pins.filter(pin => !pins.includes(pin.name));
    const shown = logic.end - logic.from;
    return [
        h('div.toolbar', null,
            menu('Add a pin', [['', 'Add a pin'], ...(pins.length < mostPins ? unused : []).map(({ name, functions }) =>
                /** @type {[string, string]} */ ([name, `${name} ${functions.join(', ')}`]))], '', withReload(pin => pin && pins.push(pin))),
            h('span.spacer'),
            h('span.quiet', null,
                pointer === null ? 'Drag to move, and turn the wheel to zoom' : clock(Math.max(0, logic.from + pointer * shown), 6)),
            iconButton('minus', 'Zoom out', () => zoom(1), { disabled: span === spans.at(-1) }),
            h('span.span', { title: 'The width of the view' }, duration(span)),
            iconButton('plus', 'Zoom in', () => zoom(-1), { disabled: span === spans[0] }),
            h('button', { 'aria-pressed': end === null, title: 'Keep the right edge at the present', onclick: withReload(toggleFollowing) },
                'Follow')),
        h('div.analyser', null,
            h('div.channel-names', null, logic.channels.map(channelName)),
            h('div.traces', {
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
                after: (/** @type {HTMLElement} */ element) => {
                    const fitting = clamp(element.clientWidth, 1, 4096);
                    if (fitting !== columns) withReload(() => (columns = fitting))();
                },
            },
            h('div.ruler', null, [0, 2, 4, 6, 8].map(mark => h('span', null, `−${duration((shown * (divisions - mark)) / divisions)}`)),
                h('span.edge', null, logic.end >= machine.status.now || end === null ? 'now' : clock(logic.end, 6))),
            logic.channels.map(trace),
            pointer !== null && h('span.cursor', { style: `left: ${100 * pointer}%` }))),
    ];
}

function toggleFollowing() {
    end = end === null ? logic.end : null;
}

/**
 * @param {number} steps
 * @param {number | null} [about] What stays in its place, from 0 to 1.
 */
function zoom(steps, about = null) {
    const next = spans[clamp(spans.indexOf(span) + steps, 0, spans.length - 1)];
    const kept = about !== null && (end !== null || !machine.status.isRunning) ? about : end === null ? 1 : 0.5;
    const shift = (1 - kept) * (next - span);
    span = next;
    pan(shift);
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
    if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') pan((event.key === 'ArrowLeft' ? -span : span) / divisions);
    else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') zoom(event.key === 'ArrowUp' ? -1 : 1);
    else return;
    event.preventDefault();
}

/** @param {LogicChannel} channel */
function channelName({ pin, clock: periodic }) {
    const functions = machine.setup.pins.find(each => each.name === pin)?.functions ?? [];
    return h('div', { key: pin },
        h('span', { title: functions.join(', ') }, h('strong', null, pin), ` ${functions[0] ?? ''}`,
            periodic && h('small', null,
                `${scaled(ticksPerSecond / periodic.period, 'Hz')}, ${Math.round((100 * periodic.high) / periodic.period)}%`)),
        iconButton('close', `Remove ${pin}`, withReload(() => (pins = pins.filter(each => each !== pin)))));
}

/** @param {LogicChannel} channel */
function trace({ pin, levels, words }) {
    /** @type {Record<string, number>} */
    const heights = { 1: 6, z: 16, 0: 26 };
    const paths = { line: '', fill: '', floating: '', busy: '' };
    for (const { 0: run, index: from } of levels.matchAll(/(.)\1*/g)) {
        const [level, to] = [run[0], from + run.length];
        if (level === 'x' && run.length > 1) paths.busy += `M${from} 6H${to}V26H${from}z`;
        else if (level === 'x') paths.line += `M${from + 0.5} 6V26`;
        else if (level !== '?') paths[level === 'z' ? 'floating' : 'line'] += `M${from - 0.5} ${heights[level]}H${to + 0.5}`;
        if (level === '1') paths.fill += `M${from} 6H${to}V26H${from}z`;
    }

    // A word is written only where there is room for it.
    let free = -Infinity;
    const labels = words.flatMap(({ tick, text }) => {
        const right = ((tick - logic.from) / (logic.end - logic.from)) * levels.length;
        const width = letterWidth * text.length + 8;
        if (right - width < free || span > ticksPerSecond / 100) return [];
        free = right;
        return [h('span.word-label', { style: `left: ${(100 * right) / levels.length}%` }, text)];
    });
    return h('div.trace', { 'data-pin': pin },
        h('svg', { viewBox: `0 0 ${levels.length} 32`, preserveAspectRatio: 'none', 'aria-hidden': true },
            Object.entries(paths).map(([name, d]) => h('path', { class: name, d }))),
        labels);
}
