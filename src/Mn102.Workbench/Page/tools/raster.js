// One field as the beam scans it: where the CPU ran, where the OSD's DMA stopped it, each interrupt, and each write to a register.

import { fetchView } from '../connection.js';
import { ticksPerSecond } from '../protocol.js';
import { screen } from '../tv/screen.js';
import { panel } from '../ui/controls.js';
import { classes, h } from '../ui/dom.js';
import { addressText, countText, duration, hex } from '../ui/format.js';
import { redraw, withReload } from '../ui/pane.js';
import { seek } from '../ui/playback.js';
import { showCode } from './code.js';

/** @import {Tool} from '../ui/pane.js' */
/** @import {CodeAddress, RasterView} from '../protocol.js' */

/** @typedef {'main' | 'interrupt' | 'dma' | 'write'} Kind */
/** @typedef {{kind: Kind, tick: number, at: number, text: string, place?: CodeAddress}} RasterEvent */
/** @typedef {{x: number, y: number} | RasterEvent | null} Pointed A pixel of the map, or an event in the list. */

const margin = { left: 34, top: 22, right: 10, bottom: 8 };
const mostListed = 400;
const ticksPerMicrosecond = ticksPerSecond / 1e6;

/** @type {Record<Kind, boolean>} */
const shows = { main: true, interrupt: true, dma: true, write: true };

/** @type {RasterView} */
let raster;

/** @type {Pointed} */
let pointed = null;

/** @type {RasterEvent | null} */
let lastShown = null;
let size = { width: 500, height: 500 };

/** @type {Tool} */
export const rasterTool = {
    id: 'raster',
    title: 'Raster',
    needsPeripherals: true,
    interval: 150,
    leave: () => (pointed = lastShown = null),
    forget: () => (pointed = lastShown = null),
    async load() {
        raster = await fetchView('raster');
    },
    view() {
        const { totals, fieldTicks, beam } = raster;
        const share = (/** @type {number} */ ticks) => `${((100 * ticks) / fieldTicks).toFixed(1)}%`;
        const events = rasterEvents();
        const current = pointed && ('kind' in pointed ? pointed : nearest(events, pointed));
        return [
            h('div.toolbar', null,
                legend('main', 'Main code', share(totals.main)),
                legend('interrupt', 'Interrupts', `${totals.entries}, ${share(totals.interrupts)}`),
                legend('dma', 'DMA stalls', share(totals.dma)),
                legend('write', 'Register writes', totals.writes.toLocaleString('en')),
                h('span.spacer'),
                h('span.quiet', null, beam === null ? 'The last whole field' : 'Below the beam: the field before')),
            h('div.map', null, h('canvas', {
                role: 'img',
                'aria-label': 'A map of the field. The list of events has the same.',
                onpointermove: ({ offsetX, offsetY }) => point({ x: offsetX, y: offsetY }),
                onpointerleave: () => point(null),
                onclick: () => current && seek(current.tick),
                after: canvas => paint(canvas, events, current),
            })),
            panel('Events', h('span.quiet', null, 'a click goes to that moment'), eventList(events, current), readout(current)),
        ];
    },
};

/** @param {Pointed} next */
function point(next) {
    pointed = next;
    redraw();
}

/**
 * @param {Kind} kind
 * @param {string} name
 * @param {string} figure
 */
function legend(kind, name, figure) {
    return h('button.legend-key', { class: kind, 'aria-pressed': shows[kind], onclick: withReload(() => (shows[kind] = !shows[kind])) },
        name, h('span.quiet', null, figure));
}

function rasterEvents() {
    /** @type {RasterEvent[]} */
    const all = [
        ...raster.entries.map(each => ({ ...each, kind: /** @type {Kind} */ ('interrupt'), text: `Interrupt ${each.interrupt}` })),
        ...raster.fetches.map(each =>
            ({ ...each, kind: /** @type {Kind} */ ('dma'),
                text: `${each.layer} ${hex(each.address, 4)}, ${countText(each.cycles, 'cycle')}` })),
        ...raster.writes.map(each =>
            ({ ...each, kind: /** @type {Kind} */ ('write'), text: `${each.register} = ${hex(each.value, 2 * each.bytes)}` })),
    ];
    return all.filter(each => shows[each.kind]).sort((a, b) => a.at - b.at);
}

function lines() {
    return Math.ceil(raster.fieldTicks / raster.lineTicks) + 1;
}

/** @param {number} ticks From the start of a line. */
function xOf(ticks) {
    return margin.left + (ticks / raster.lineTicks) * (size.width - margin.left - margin.right);
}

/** @param {number} line */
function yOf(line) {
    return margin.top + (line / lines()) * (size.height - margin.top - margin.bottom);
}

/** @param {number} at */
function centreOf(at) {
    return { x: xOf(at % raster.lineTicks), y: yOf(Math.floor(at / raster.lineTicks) + 0.5) };
}

/**
 * @param {RasterEvent[]} events
 * @param {{x: number, y: number}} pointer
 */
function nearest(events, pointer) {
    const distance = (/** @type {RasterEvent} */ { at }) => Math.hypot(centreOf(at).x - pointer.x, centreOf(at).y - pointer.y);
    return events.filter(each => distance(each) < 14).sort((a, b) => distance(a) - distance(b))[0] ?? null;
}

/**
 * @param {RasterEvent[]} events
 * @param {RasterEvent | null} current
 */
function eventList(events, current) {
    return h('ul.rows.events', { onpointerleave: () => point(null) },
        events.slice(0, mostListed).map(event => h('li', null, h('button.place', {
            class: classes({ [event.kind]: true, earlier: raster.beam !== null && event.at >= raster.beam }),
            'aria-current': event.tick === current?.tick && event.kind === current.kind,
            onpointerenter: () => point(event),
            onfocus: () => point(event),
            onclick: () => seek(event.tick),
        }, h('span.where', { title: 'Scan line' }, Math.floor(event.at / raster.lineTicks)), h('span.name', null, event.text)))),
        events.length > mostListed && h('li.hint', null, `The first ${mostListed} are listed.`),
        events.length === 0 && h('li.hint', null, 'No interrupt, fetch or write in this field.'));
}

/**
 * It keeps the last event, so that the pointer can travel to its link.
 * @param {RasterEvent | null} current
 */
function readout(current) {
    lastShown = current ?? lastShown;
    if (!lastShown) return h('div.readout.quiet', null, 'Point at an event to see where it came from.');
    const { text, at, place } = lastShown;
    return h('div.readout', null,
        h('strong', null, text),
        h('span.quiet', null, `Scan line ${Math.floor(at / raster.lineTicks)}, ${duration(at % raster.lineTicks)} after HSYNC`),
        place && h('button.link', { onclick: () => showCode(place) }, addressText(place)));
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {RasterEvent[]} events
 * @param {RasterEvent | null} current
 */
function paint(canvas, events, current) {
    size = { width: canvas.clientWidth, height: canvas.clientHeight };
    [canvas.width, canvas.height] = [size.width * devicePixelRatio, size.height * devicePixelRatio];
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    const style = getComputedStyle(canvas);
    const colour = (/** @type {string} */ name) => (context.fillStyle = context.strokeStyle = style.getPropertyValue(`--${name}`));
    const { picture, lineTicks, beam } = raster;
    context.scale(devicePixelRatio, devicePixelRatio);

    colour('sunken');
    context.fillRect(xOf(0), yOf(0), xOf(lineTicks) - xOf(0), yOf(lines()) - yOf(0));
    context.globalAlpha = 0.22;
    context.drawImage(screen, xOf(picture.x), yOf(picture.y), xOf(picture.width) - xOf(0), yOf(picture.height) - yOf(0));
    context.globalAlpha = 1;
    colour('quiet');
    context.font = `10px ${style.getPropertyValue('--mono')}`;
    paintAxes(context);

    const fade = (/** @type {number} */ at) => (context.globalAlpha = beam !== null && at >= beam ? 0.5 : 1);
    for (const run of raster.runs) {
        const kind = run.interrupt === null ? 'main' : 'interrupt';
        colour(kind);
        fade(run.at);

        // Firmware that never sleeps would paint over everything else.
        if (kind === 'main' && raster.totals.main > raster.fieldTicks / 4) context.globalAlpha *= 0.25;
        if (shows[kind]) paintSpan(context, run);
    }

    colour('dma');
    for (const fetch of shows.dma ? raster.fetches : []) {
        fade(fetch.at);
        paintSpan(context, fetch);
    }

    for (const { kind, at } of events.filter(each => each.kind !== 'dma')) {
        const { x, y } = centreOf(at);
        colour(kind);
        fade(at);
        if (kind === 'write') context.fillRect(x - 1.5, y - 2, 3, 4);
        else context.fill(new Path2D(`M${x - 6} ${y - 4}l7 4l-7 4z`));
    }

    context.globalAlpha = 1;
    colour('text');
    if (beam !== null) {
        const { x, y } = centreOf(beam);
        context.setLineDash([2, 3]);
        context.stroke(new Path2D(`M${xOf(0)} ${y}H${xOf(lineTicks)}`));
        context.setLineDash([]);
        context.fill(new Path2D(`M${x} ${y - 5}l5 5l-5 5l-5 -5z`));
    }

    if (current) context.strokeRect(centreOf(current.at).x - 6.5, centreOf(current.at).y - 6.5, 13, 13);
}

/** @param {CanvasRenderingContext2D} context */
function paintAxes(context) {
    context.textBaseline = 'middle';
    context.textAlign = 'right';
    for (let line = 0; line < lines(); line += lines() > 400 ? 100 : 20) {
        context.fillText(String(line), margin.left - 7, yOf(line + 0.5));
        context.fillRect(margin.left - 4, Math.round(yOf(line)), 4, 1);
    }

    context.textAlign = 'center';
    const step = 10 * Math.ceil(raster.lineTicks / ticksPerMicrosecond / 100);
    for (let time = 0; time * ticksPerMicrosecond < raster.lineTicks; time += step) {
        context.fillText(time === 0 ? '0' : `${time} µs`, xOf(time * ticksPerMicrosecond), margin.top - 11);
        context.fillRect(Math.round(xOf(time * ticksPerMicrosecond)), margin.top - 4, 1, 4);
    }
}

/**
 * A stretch of time, which goes on in the next line where it reaches the end of one.
 * @param {CanvasRenderingContext2D} context
 * @param {{at: number, length: number}} span
 */
function paintSpan(context, { at, length }) {
    const { lineTicks } = raster;
    for (let line = Math.floor(at / lineTicks); line * lineTicks < at + length; line++) {
        const [from, to] = [Math.max(at - line * lineTicks, 0), Math.min(at + length - line * lineTicks, lineTicks)];
        const top = Math.round(yOf(line));
        context.fillRect(xOf(from), top, Math.max(xOf(to) - xOf(from), 1), Math.max(Math.round(yOf(line + 1)) - top, 1));
    }
}
